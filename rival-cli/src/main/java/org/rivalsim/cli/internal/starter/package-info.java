/** The project that {@code rival new} makes. */
@NullMarked
package org.rivalsim.cli.internal.starter;

import org.jspecify.annotations.NullMarked;
