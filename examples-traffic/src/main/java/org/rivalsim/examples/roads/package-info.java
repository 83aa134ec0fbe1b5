/** The {@code road-network} model: trips from TNTP files, queueing on their shortest routes. */
@NullMarked
package org.rivalsim.examples.roads;

import org.jspecify.annotations.NullMarked;
