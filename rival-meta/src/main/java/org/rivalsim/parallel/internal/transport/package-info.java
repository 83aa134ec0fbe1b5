/**
 * What passes between lanes. A lane gathers its signals for each neighbour during a slice, and
 * sends them as one batch. The batch carries the lane's promise too, so that a lane with lookahead
 * waits for its neighbours alone, and not for a GVT round. Not API.
 */
@NullMarked
package org.rivalsim.parallel.internal.transport;

import org.jspecify.annotations.NullMarked;
