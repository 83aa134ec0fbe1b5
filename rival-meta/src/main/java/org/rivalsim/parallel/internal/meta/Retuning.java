package org.rivalsim.parallel.internal.meta;

import org.rivalsim.InputException;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.internal.protocol.Protocols;
import org.slf4j.LoggerFactory;

/** The changes of protocol that come from an object itself. */
final class Retuning {
  private Retuning() {}

  /** A tuning never changes the answer, so a wrong one from the model is ignored, not fatal. */
  static void byObject(MetaObject meta, Tuning change) {
    Protocols protocols = meta.around.plan().protocols();
    try {
      protocols.check(change);
    } catch (InputException wrong) {
      warn(meta, "Object '{}' cannot retune itself: {}", String.valueOf(wrong.getMessage()));
      return;
    }
    Tuning changed = protocols.apply(meta.tuning, change);
    if (!changed.equals(meta.tuning)) {
      meta.adopt(changed, meta.protocolFor(changed));
    }
  }

  /** The object's state could not be copied. */
  static void pin(MetaObject meta, String obstacle) {
    warn(meta, "Object '{}' runs conservatively from now on: {}", obstacle);
    meta.pinned = obstacle;
    meta.adopt(meta.tuning, meta.protocolFor(meta.tuning));
  }

  private static void warn(MetaObject meta, String format, String reason) {
    LoggerFactory.getLogger(MetaObject.class).warn(format, meta.address.name(), reason);
  }
}
