/** Copies and hashes a model's values without help from the model. */
@NullMarked
package org.rivalsim.internal.state;

import org.jspecify.annotations.NullMarked;
