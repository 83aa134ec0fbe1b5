/** Writes messages and object state as CBOR, for another JVM or a later one. */
@NullMarked
package org.rivalsim.cluster.internal.codec;

import org.jspecify.annotations.NullMarked;
