package org.rivalsim.cli;

import java.util.concurrent.Callable;

/**
 * A further subcommand of {@code rival}: a public class with picocli's {@code @Command}, named in
 * {@code META-INF/services/org.rivalsim.cli.Subcommand}.
 *
 * <p>It prints through {@code CommandLine.getOut()} and returns the exit status. An {@link
 * org.rivalsim.InputException} becomes status 2, and any other exception status 1.
 */
public interface Subcommand extends Callable<Integer> {}
