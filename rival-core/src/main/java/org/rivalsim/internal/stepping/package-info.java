/**
 * Runs that are led from outside: stepped, forked, fed and paced.
 *
 * <p>All of that happens at a fence, where every request before one tick is handled and no other. A
 * run is then a value, a {@code Cut}, which can be read and copied, and from which any engine can
 * go on. An input is an ordinary request whose sender is no object, so a run that has its inputs
 * from the start gives the same answer as the run into which they were sent.
 */
@NullMarked
package org.rivalsim.internal.stepping;

import org.jspecify.annotations.NullMarked;
