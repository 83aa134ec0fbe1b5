package org.rivalsim;

import org.rivalsim.internal.state.Immutable;

/**
 * The address of an object, valid for one run. Keep it in fields, send it in messages, use it as a
 * key. Only Rival implements this interface.
 *
 * @param <M> the messages the object receives
 */
@Immutable
public interface Ref<M> {
  /** The object's name. */
  String name();
}
