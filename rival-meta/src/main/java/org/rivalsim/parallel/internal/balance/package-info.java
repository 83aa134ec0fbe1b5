/**
 * Chooses how many lanes to use, and which objects each gets. It starts from the model's own
 * placement, evens the lanes out by counted work, and keeps a change of lanes only if the run then
 * is faster. Not API.
 */
@NullMarked
package org.rivalsim.parallel.internal.balance;

import org.jspecify.annotations.NullMarked;
