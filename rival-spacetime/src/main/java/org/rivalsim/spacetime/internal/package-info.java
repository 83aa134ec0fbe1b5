/** The workings of the space-time engine. Not API. */
@NullMarked
package org.rivalsim.spacetime.internal;

import org.jspecify.annotations.NullMarked;
