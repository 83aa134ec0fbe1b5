/** Runs a simulation on several threads. Start at {@link org.rivalsim.parallel.ParallelEngine}. */
@NullMarked
package org.rivalsim.parallel;

import org.jspecify.annotations.NullMarked;
