/** Records statistics inside each object, and merges them at the end of a run. Not API. */
@NullMarked
package org.rivalsim.internal.stats;

import org.jspecify.annotations.NullMarked;
