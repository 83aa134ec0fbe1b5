/** Messages that come from outside the JVM, as JSON, and the file that records them. */
@NullMarked
package org.rivalsim.cli.internal.input;

import org.jspecify.annotations.NullMarked;
