/** Offers a model to the {@code rival} command. */
@NullMarked
package org.rivalsim.spi;

import org.jspecify.annotations.NullMarked;
