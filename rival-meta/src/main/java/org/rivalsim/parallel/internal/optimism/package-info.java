/**
 * How far a lane may run ahead of the others. One controller hears what the lane's work came to,
 * and gives one bound. Each MetaObject takes the least of that and its protocol's window. Not API.
 */
@NullMarked
package org.rivalsim.parallel.internal.optimism;

import org.jspecify.annotations.NullMarked;
