/** The space-time fixed-point algorithm of Bagrodia, Chandy and Liao (1991), as an engine. */
@NullMarked
package org.rivalsim.spacetime;

import org.jspecify.annotations.NullMarked;
