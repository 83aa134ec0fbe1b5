/**
 * Runs a model so that a debugger can follow it.
 *
 * <p>A process normally runs as a rewritten copy of its methods, in which no breakpoint is set.
 * Under a debugger the run is sequential, and each process runs its original methods on a thread of
 * its own. Only one of those threads runs at a time.
 */
@NullMarked
package org.rivalsim.internal.debug;

import org.jspecify.annotations.NullMarked;
