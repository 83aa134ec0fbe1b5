package org.rivalsim.internal.branch;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Simulation;
import org.rivalsim.World;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Libraries;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.internal.state.StateHash;

/**
 * A built model whose objects have not started.
 *
 * @param objects the declared ones; none if only the shared data is compared
 */
record Build(Blueprint run, List<Object> objects) {
  static Build of(Simulation simulation, boolean speculative, boolean withObjects) {
    Blueprint run = new Blueprint(simulation, speculative);
    return new Build(run, withObjects ? objectsOf(run.instantiateOnce()) : List.of());
  }

  static List<Object> objectsOf(List<ObjectState> states) {
    return states.stream().<Object>map(state -> Objects.requireNonNull(state.object())).toList();
  }

  Class<?> modelClass() {
    return run.simulation().model().getClass();
  }

  /**
   * Pairs the instances of this build with those of another.
   *
   * @throws Refusal if the two declare different things
   */
  Pairing pairWith(Build other) {
    requireSameDeclarations(other.run);
    Pairing pairing = new Pairing(modelClass(), statics());
    pairing.compare(run.data().shared().toArray(), other.run.data().shared().toArray());
    for (int at = 0; at < other.objects.size(); at++) {
      if (objects.get(at).getClass() != other.objects.get(at).getClass()) {
        throw new Refusal("it decides the class of the object '" + run.address(at) + "'");
      }
      pairing.compare(objects.get(at), other.objects.get(at));
    }
    return pairing;
  }

  /** All instances of the build, values included. */
  Graph instances() {
    Graph all =
        Graph.withValues(
            World.class::isInstance,
            part -> run.data().isForeign(part) && !Libraries.isRivals(part.getClass()));
    objects.forEach(all::explore);
    run.data().shared().forEach(shared -> all.explore(shared.get()));
    statics().forEach(all::explore);
    return all;
  }

  /** What the model's static fields hold just now. */
  Map<Field, Long> hashesOfStatics() {
    Map<Field, Long> hashes = new LinkedHashMap<>();
    run.data()
        .ownStatics()
        .forEach(
            field ->
                hashes.put(
                    field, StateHash.of(ModelClasses.valueOf(field), run.data()::isForeign)));
    return hashes;
  }

  private List<@Nullable Object> statics() {
    List<@Nullable Object> values = new ArrayList<>();
    run.data().statics().forEach(field -> values.add(ModelClasses.contentOf(field)));
    return values;
  }

  private void requireSameDeclarations(Blueprint other) {
    if (run.size() != other.size()) {
      throw new Refusal(
          "it decides how many objects there are, %d or %d. Declare all that any scenario needs"
              .formatted(run.size(), other.size()));
    } else if (run.data().shared().size() != other.data().shared().size()) {
      throw new Refusal("it decides how much data the model shares");
    }
    for (int at = 0; at < run.size(); at++) {
      Address<?> own = run.address(at);
      if (!own.name().equals(other.address(at).name())) {
        throw new Refusal(
            "it decides which objects there are, as '%s' or '%s'"
                .formatted(own, other.address(at)));
      } else if (!sendersTo(own).equals(sendersTo(other.address(at)))) {
        throw new Refusal(
            "it decides the links into '" + own + "'. Declare all that any scenario needs");
      }
    }
  }

  private static Optional<List<Integer>> sendersTo(Address<?> object) {
    return Optional.ofNullable(object.inputs())
        .map(inputs -> IntStream.range(0, inputs.size()).mapToObj(inputs::sender).toList());
  }
}
