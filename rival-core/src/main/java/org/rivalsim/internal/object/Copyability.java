package org.rivalsim.internal.object;

import java.util.Optional;
import java.util.function.Predicate;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Obstacles;
import org.rivalsim.internal.state.UncopyableException;
import org.rivalsim.internal.state.Values;

/** Says whether an object can be snapshotted, which an engine must know before it speculates. */
public final class Copyability {
  /** A snapshot takes about 100 bytes an instance, and one must leave room for the rest. */
  private static final int MOST_INSTANCES =
      (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() >> 11);

  /** A large state repeats itself, and walking all of it would cost more than its requests. */
  private static final int AUDITED_INSTANCES = 16_384;

  private Copyability() {}

  /** Why the object cannot be rolled back, naming the field; empty if it can. */
  public static Optional<String> obstacle(ObjectState state) {
    SimulationObject<?> object = state.object();
    if (object == null) {
      return Optional.empty();
    } else if (state.isIrreversible()) {
      return Optional.of("it is irreversible");
    }
    ObjectClass type = ObjectClass.of(object.getClass());
    try {
      if (type.copiesItself && ownCopySuffices(state)) {
        ownCopyOf(object);
      } else if (!type.isFlat || state.extras != null) {
        return Obstacles.find(object, mutableState(state));
      }
      return Optional.empty();
    } catch (UncopyableException refusal) {
      return Optional.of(String.valueOf(refusal.getMessage()));
    } catch (Violation faulty) {
      return Optional.of("it " + faulty.getMessage());
    } catch (RuntimeException thrown) {
      return Optional.of("its copy() threw " + thrown);
    }
  }

  /**
   * A hash table of the object's that would make its answer differ from run to run, if iterated.
   */
  public static Optional<String> unorderedTable(ObjectState state) {
    // What factories hand out may be large, and the same for every object.
    Predicate<Object> given = state.constants().or(state.run.data().captured()::contains);
    SimulationObject<?> object = state.object();
    return object == null || ObjectClass.of(object.getClass()).isFlat
        ? Optional.empty()
        : Obstacles.findUnorderedTable(
            object, state.explore(Graph.ofMutableWithout(given).sampling(AUDITED_INSTANCES)));
  }

  /** What the object's own {@code copy()} gives, if a snapshot taken now would use that. */
  public static Optional<SimulationObject<?>> ownCopyIfUsed(ObjectState state) {
    SimulationObject<?> object = state.object();
    return object != null
            && ObjectClass.of(object.getClass()).copiesItself
            && ownCopySuffices(state)
        ? Optional.of(ownCopyOf(object))
        : Optional.empty();
  }

  /** An object's own copy() knows nothing of the aliases between its fields and its messages. */
  static boolean ownCopySuffices(ObjectState state) {
    Extras extras = state.extras;
    Predicate<Object> constant = state.run.data().isConstant;
    return extras == null
        || (extras.known == null
            && !extras.anyMessage(message -> !Values.isValue(message, constant)));
  }

  static SimulationObject<?> ownCopyOf(SimulationObject<?> original) {
    SimulationObject<?> copy = Hooks.calls().copy(original);
    if (copy == original || copy == null || copy.getClass() != original.getClass()) {
      throw new Violation("has a copy() that does not return a new object of its own class");
    }
    return copy;
  }

  static Graph mutableState(ObjectState state) {
    return state.explore(
        Graph.ofMutableWithout(state.run.data().isOutsideState).limitedTo(MOST_INSTANCES));
  }
}
