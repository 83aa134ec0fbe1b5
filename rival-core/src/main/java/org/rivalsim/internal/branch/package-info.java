/**
 * Experiments that run once up to a time, and go on from there with each scenario.
 *
 * <p>A scenario's model is built afresh, and {@code Pairing} compares that build with the state in
 * which the shared run, the {@code Trunk}, began. Where the two differ, a parameter has left its
 * mark. If {@code Review} finds that the run never changes those fields, and reads them as it goes,
 * a {@code Graft} copies the trunk with the scenario's values in them. Anything else is refused.
 */
@NullMarked
package org.rivalsim.internal.branch;

import org.jspecify.annotations.NullMarked;
