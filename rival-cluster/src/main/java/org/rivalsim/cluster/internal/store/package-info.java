/** Checkpoint files. */
@NullMarked
package org.rivalsim.cluster.internal.store;

import org.jspecify.annotations.NullMarked;
