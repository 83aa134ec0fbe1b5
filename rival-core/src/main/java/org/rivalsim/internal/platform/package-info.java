/** What Rival needs of the machine and the JVM, and what it says when one is busy or lacking. */
@NullMarked
package org.rivalsim.internal.platform;

import org.jspecify.annotations.NullMarked;
