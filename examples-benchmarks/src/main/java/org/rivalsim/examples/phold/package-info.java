/** PHOLD, the standard benchmark of parallel simulation engines. */
@NullMarked
package org.rivalsim.examples.phold;

import org.jspecify.annotations.NullMarked;
