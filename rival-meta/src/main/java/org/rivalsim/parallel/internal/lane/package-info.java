/** One worker's share of the objects, as a plain state machine. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.lane;

import org.jspecify.annotations.NullMarked;
