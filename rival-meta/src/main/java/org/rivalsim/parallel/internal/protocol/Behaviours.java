package org.rivalsim.parallel.internal.protocol;

import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Protocol;

/** Makes the behaviours of one lane's objects. Those with the same tuning share one. */
public final class Behaviours {
  /** Without such a rule, a safe request need not be shown to the protocol at all. */
  private static final ClassValue<Boolean> HAS_OWN_RULE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("egvtToProcess", long.class).getDeclaringClass()
                != Protocol.class;
          } catch (NoSuchMethodException impossible) {
            throw new LinkageError(type.getName(), impossible);
          }
        }
      };

  private final Protocols protocols;

  private @Nullable Behaviour latest;

  public Behaviours(Protocols protocols) {
    this.protocols = protocols;
  }

  /** An object with an obstacle is conservative, whatever its tuning. */
  public Behaviour of(Tuning tuning, @Nullable String obstacle) {
    if (obstacle != null) {
      return new Behaviour(tuning, ChandyMisra.INSTANCE, obstacle, false, false, false);
    } else if (!protocols.definitionOf(tuning).isShareable()) {
      return create(tuning);
    } else if (latest == null || !latest.tuning().equals(tuning)) {
      latest = create(tuning);
    }
    return latest;
  }

  /**
   * The same behaviour if the change makes no difference.
   *
   * @throws InputException if the change makes no sense
   */
  public Behaviour after(Behaviour before, Tuning change) {
    protocols.check(change);
    Tuning changed = protocols.apply(before.tuning(), change);
    return changed.equals(before.tuning()) ? before : of(changed, before.obstacle());
  }

  private Behaviour create(Tuning tuning) {
    Definition definition = protocols.definitionOf(tuning);
    Protocol protocol = definition.create(tuning, protocols);
    return new Behaviour(
        tuning,
        protocol,
        null,
        tuning.cancellation().orElse(null) == Tuning.Cancellation.LAZY,
        definition.isAdaptive(tuning),
        HAS_OWN_RULE.get(protocol.getClass()));
  }
}
