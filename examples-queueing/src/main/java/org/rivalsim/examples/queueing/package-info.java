/** Parts for queueing models: {@link Source}, {@link Station}, {@link Router} and {@link Sink}. */
@NullMarked
package org.rivalsim.examples.queueing;

import org.jspecify.annotations.NullMarked;
