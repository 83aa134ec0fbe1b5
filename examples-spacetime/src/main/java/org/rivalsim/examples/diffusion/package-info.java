/**
 * A pollutant on a three-dimensional mesh, after section 2.6 of Bagrodia, Chandy and Liao (1991).
 */
@NullMarked
package org.rivalsim.examples.diffusion;

import org.jspecify.annotations.NullMarked;
