package org.rivalsim.examples.timeparallel;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code rival timeparallel}. Public only so that the service loader can make it. */
@Command(
    name = "timeparallel",
    description = "Simulate one cache, multiplexer or queue by splitting time.",
    subcommands = {CacheCommand.class, MultiplexerCommand.class, QueueCommand.class})
public final class TimeParallelCommand implements Subcommand {
  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() {
    throw new ParameterException(
        Objects.requireNonNull(spec).commandLine(), "Name a kind: cache, multiplexer or gg1.");
  }
}
