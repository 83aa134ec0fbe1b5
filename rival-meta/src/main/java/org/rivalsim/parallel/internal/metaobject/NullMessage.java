package org.rivalsim.parallel.internal.metaobject;

import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Signal;

/** A promise that a link will carry no request or anti-message before a moment. */
public final class NullMessage extends Signal {
  /** The link's number among the target's inputs. */
  final int link;

  final Moment promise;

  NullMessage(Address<?> target, int link, Moment promise) {
    super(target);
    this.link = link;
    this.promise = promise;
  }
}
