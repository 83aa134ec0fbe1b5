/**
 * The model API. Start at {@link org.rivalsim.SimulationObject}, then {@link org.rivalsim.World}
 * and {@link org.rivalsim.Simulation}.
 */
@NullMarked
package org.rivalsim;

import org.jspecify.annotations.NullMarked;
