/** Fujimoto's three time-parallel simulations, and the command that runs them. */
@NullMarked
package org.rivalsim.examples.timeparallel;

import org.jspecify.annotations.NullMarked;
