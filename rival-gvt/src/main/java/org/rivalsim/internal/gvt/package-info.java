/** Finds out, while the lanes keep running, what can no longer change. Not API. */
@NullMarked
package org.rivalsim.internal.gvt;

import org.jspecify.annotations.NullMarked;
