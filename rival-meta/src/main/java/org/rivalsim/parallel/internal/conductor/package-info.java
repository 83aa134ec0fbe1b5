/** Leads a run from fence to fence, and serves admin requests. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.conductor;

import org.jspecify.annotations.NullMarked;
