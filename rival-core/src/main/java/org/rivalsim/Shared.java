package org.rivalsim;

import org.rivalsim.internal.state.Immutable;

/**
 * Read-only data that many objects use, such as a road map. It is never copied, saved or sent: each
 * node builds its own. Made by {@link World#share}; only Rival implements this interface.
 *
 * @param <T> the data
 */
@Immutable
public interface Shared<T> {
  /** The data, which nobody may change. */
  T get();
}
