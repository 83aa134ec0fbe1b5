/**
 * One thread's share of the objects, as a plain state machine. A lane works a window at a time: it
 * takes all requests within one lookahead of its earliest, and deals them to their MetaObjects.
 * None of those objects can send into the window, so each runs its own requests in one turn, and
 * the lane never sorts them among each other. Not API.
 */
@NullMarked
package org.rivalsim.parallel.internal.lane;

import org.jspecify.annotations.NullMarked;
