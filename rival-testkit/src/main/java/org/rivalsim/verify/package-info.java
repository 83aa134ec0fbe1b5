/** Checks that a model gives the sequential answer, and says why when it does not. */
@NullMarked
package org.rivalsim.verify;

import org.jspecify.annotations.NullMarked;
