/** Sharks World, after section 6.3 of Bagrodia, Chandy and Liao (1991). */
@NullMarked
package org.rivalsim.examples.sharks;

import org.jspecify.annotations.NullMarked;
