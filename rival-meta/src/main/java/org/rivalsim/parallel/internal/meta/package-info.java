/** The MetaObject: a state machine with no threads, clocks or Pekko types. Not API. */
@NullMarked
package org.rivalsim.parallel.internal.meta;

import org.jspecify.annotations.NullMarked;
