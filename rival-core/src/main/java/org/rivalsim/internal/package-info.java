/**
 * What every engine shares: requests and their order, one object's state, and the result. Not API.
 */
@NullMarked
package org.rivalsim.internal;

import org.jspecify.annotations.NullMarked;
