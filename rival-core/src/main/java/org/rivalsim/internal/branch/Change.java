package org.rivalsim.internal.branch;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.branch.Pairing.Difference;
import org.rivalsim.internal.branch.Pairing.Pair;
import org.rivalsim.internal.object.Layered;
import org.rivalsim.internal.state.Shape;

/**
 * How a scenario's build differs from the trunk's.
 *
 * @param capacities the new capacity of each resource that has one
 */
record Change(Build before, Build after, Pairing pairing, Map<Pair, Integer> capacities) {
  /** Changes the objects of {@code after}, which are only there to be compared. */
  static Change between(Build before, Build after) {
    Pairing first = before.pairWith(after);
    IdentityHashMap<Object, Integer> resized = new IdentityHashMap<>();
    for (Pair pair : first.pairs) {
      if (pair.before instanceof Layered.Resizable old
          && pair.after instanceof Layered.Resizable fresh
          && old.capacity() != fresh.capacity()) {
        resized.put(old, fresh.capacity());
        fresh.setCapacity(old.capacity()); // Then nothing that follows from it differs either.
      }
    }
    Pairing pairing = resized.isEmpty() ? first : before.pairWith(after);
    Map<Pair, Integer> capacities = new LinkedHashMap<>();
    for (Pair pair : pairing.pairs) {
      Integer units = resized.get(pair.before);
      if (units != null) {
        capacities.put(pair, units);
      }
    }
    return new Change(before, after, pairing, capacities);
  }

  Set<Difference> differences() {
    return pairing.differences;
  }

  /** Whether the fork takes the scenario's own instance, rather than a copy of the trunk's. */
  boolean isSwapped(Pair pair) {
    return Shape.of(pair.before.getClass()).isValue
        || before.run().data().isConstant.test(pair.before);
  }

  /** Whether the trunk's instance goes on in the fork, even inside a value that is replaced. */
  boolean isKept(@Nullable Pair pair) {
    return pair != null && (pair.isOpen || !pair.differs);
  }
}
