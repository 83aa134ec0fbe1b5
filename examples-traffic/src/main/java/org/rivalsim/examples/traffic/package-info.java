/** The {@code traffic} model: the cars, intersections and crosswalks of McAffer (1990), 4.5. */
@NullMarked
package org.rivalsim.examples.traffic;

import org.jspecify.annotations.NullMarked;
