/** The sequential engine: the oracle, which shares no scheduling code with the others. Not API. */
@NullMarked
package org.rivalsim.internal.sequential;

import org.jspecify.annotations.NullMarked;
