/** A run over several nodes: who does what, what they tell each other, and what is saved. */
@NullMarked
package org.rivalsim.cluster.internal;

import org.jspecify.annotations.NullMarked;
