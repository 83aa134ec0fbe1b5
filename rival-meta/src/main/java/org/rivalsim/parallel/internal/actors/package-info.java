/** The Pekko actors, each a thin shell over plain logic, and their threads. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.actors;

import org.jspecify.annotations.NullMarked;
