/** Plays the network on one thread, from a seed, checking the promises as it goes. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.harness;

import org.jspecify.annotations.NullMarked;
