/**
 * The {@code rival} command. Another module adds to it through {@link org.rivalsim.cli.Subcommand}.
 */
@NullMarked
package org.rivalsim.cli;

import org.jspecify.annotations.NullMarked;
