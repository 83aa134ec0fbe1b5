/**
 * Time-parallel simulation of one long sequence of items, after chapter 6 of Fujimoto, <i>Parallel
 * and Distributed Simulation Systems</i> (2000). Start at {@link
 * org.rivalsim.timeparallel.TimeParallel}.
 */
@NullMarked
package org.rivalsim.timeparallel;

import org.jspecify.annotations.NullMarked;
