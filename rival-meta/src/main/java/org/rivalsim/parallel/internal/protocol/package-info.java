/** The built-in protocols, and how a tuning chooses one. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.protocol;

import org.jspecify.annotations.NullMarked;
