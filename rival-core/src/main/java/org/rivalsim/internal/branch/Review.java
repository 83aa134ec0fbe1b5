package org.rivalsim.internal.branch;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.internal.branch.Pairing.Difference;
import org.rivalsim.internal.branch.Pairing.Pair;
import org.rivalsim.internal.hazard.RunCode;
import org.rivalsim.internal.hazard.ValueFlow;
import org.rivalsim.internal.state.ClassFiles;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.Lambdas;

/** Decides whether a change can be carried over. It remembers what it has read. Thread-safe. */
final class Review {
  private record Classes(Class<?> model, Set<Class<?>> built, Set<Class<?>> comparators) {}

  private record Question(RunCode code, Object subject) {}

  private final Map<Classes, RunCode> codes = new HashMap<>();
  private final Map<Question, ValueFlow> flows = new HashMap<>();
  private final Map<Question, Optional<String>> earlyReads = new HashMap<>();

  /**
   * Checks that all of a change takes effect.
   *
   * @return the caveats
   * @throws Refusal if some of it would not
   */
  List<String> check(Change change) {
    if (change.differences().isEmpty() && change.capacities().isEmpty()) {
      return List.of();
    }
    RunCode code = codeOf(change);
    Set<Field> fields = new LinkedHashSet<>();
    for (Difference difference : change.differences()) {
      obstacle(difference, change, code).ifPresent(Review::refuse);
      fields.add(difference.slot().field);
    }
    Set<Field> resources = new HashSet<>();
    for (Pair resource : change.capacities().keySet()) {
      change.pairing().holdersOf(resource).forEach(holder -> resources.add(holder.slot().field));
    }
    Set<Field> selectors = selectors(change);
    synchronized (this) {
      List<ValueFlow> found = new ArrayList<>();
      fields.forEach(
          field ->
              found.add(
                  flows.computeIfAbsent(
                      new Question(code, field), unused -> ValueFlow.of(code, field))));
      if (!change.capacities().isEmpty()) {
        found.add(
            flows.computeIfAbsent(
                new Question(code, resources), unused -> ValueFlow.ofCapacity(code, resources)));
      }
      found.forEach(flow -> flow.obstacle().ifPresent(Review::refuse));
      for (Field field : selectors) {
        earlyReads
            .computeIfAbsent(new Question(code, field), unused -> code.onlyEarlyRead(field))
            .ifPresent(
                place ->
                    refuse(
                        "it goes into the field '%s', which is read only as the run starts, in %s. Read it where it is needed"
                            .formatted(field.getName(), place)));
      }
      return found.stream().flatMap(flow -> flow.caveat().stream()).distinct().toList();
    }
  }

  /** The differences that can be carried over, where the model itself sees to the others. */
  List<Difference> portable(Change change) {
    RunCode code = codeOf(change);
    return change.differences().stream()
        .filter(one -> obstacle(one, change, code).isEmpty())
        .toList();
  }

  /** Whether results are worked out from something that differs, and not only from the run. */
  boolean showsInResults(Change change) {
    Pairing models = new Pairing(change.before().modelClass(), List.of());
    models.compare(
        change.before().run().simulation().model(), change.after().run().simulation().model());
    RunCode code = codeOf(change);
    synchronized (this) {
      return Stream.concat(models.differences.stream(), change.differences().stream())
          .map(difference -> difference.slot().field)
          .distinct()
          .anyMatch(code::summarises);
    }
  }

  private Optional<String> obstacle(Difference difference, Change change, RunCode code) {
    Field field = difference.slot().field;
    if (change.pairing().isPartOfSites(field.getDeclaringClass())) {
      Object part = difference.owner().before;
      String what = part.getClass().getSimpleName();
      return Optional.of(
          what.matches("Store|Container")
              ? "it decides the size or the first content of "
                  + part
                  + ", and only a resource can be resized"
              : "it decides which processes or facilities a site has as it is constructed");
    } else if (code.changes(field)) {
      return Optional.of(
          "it gives the first value of %s, which the run changes".formatted(nameOf(field)));
    } else if (change.isSwapped(difference.owner())) {
      return Optional.empty();
    }
    Pairing pairing = change.pairing();
    return Stream.concat(
            stateIn(
                difference.before(),
                change.before(),
                part -> change.isKept(pairing.ofBefore(part)),
                pairing,
                code),
            stateIn(
                difference.after(),
                change.after(),
                part -> change.isKept(pairing.ofAfter(part)),
                pairing,
                code))
        .findFirst()
        .map(
            type ->
                "it decides how many instances of %s there are in %s, and they have a state"
                    .formatted(type.getSimpleName(), nameOf(field)));
  }

  /** The classes of what the run may change in a value, and the other build lacks. */
  private static Stream<Class<?>> stateIn(
      @Nullable Object value, Build build, Predicate<Object> kept, Pairing pairing, RunCode code) {
    Graph parts =
        Graph.without(kept.or(build.run().data().isConstant).or(World.class::isInstance))
            .explore(value);
    return IntStream.range(0, parts.size())
        .mapToObj(parts::shape)
        .filter(
            shape ->
                pairing.isPartOfSites(shape.type)
                    || shape.fields.stream().anyMatch(slot -> code.changes(slot.field)))
        .map(shape -> shape.type);
  }

  /**
   * The fields that tell a changed instance from others of its class, as one distribution from
   * another. The class's own code is the same for all of them, so only these show which is read
   * when.
   */
  private static Set<Field> selectors(Change change) {
    Pairing pairing = change.pairing();
    Set<Pair> changed = new LinkedHashSet<>();
    ArrayDeque<Pair> work = new ArrayDeque<>();
    change.differences().forEach(difference -> work.add(difference.owner()));
    for (Pair next; (next = work.poll()) != null; ) {
      if (!(next.before instanceof SimulationObject) && changed.add(next)) {
        pairing.holdersOf(next).forEach(holder -> work.add(holder.owner()));
      }
    }
    Map<Class<?>, Set<Set<Field>>> ways = new HashMap<>();
    changed.forEach(pair -> ways.put(pair.before.getClass(), new HashSet<>()));
    for (Pair pair : pairing.pairs) {
      Set<Set<Field>> known = ways.get(pair.before.getClass());
      if (known != null) {
        known.add(holdingFields(pair, pairing));
      }
    }
    Set<Field> selectors = new LinkedHashSet<>();
    for (Pair pair : changed) {
      if (ways.getOrDefault(pair.before.getClass(), Set.of()).size() > 1) {
        selectors.addAll(holdingFields(pair, pairing));
      }
    }
    return selectors;
  }

  private static Set<Field> holdingFields(Pair pair, Pairing pairing) {
    return pairing.holdersOf(pair).stream()
        .map(holder -> holder.slot().field)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private RunCode codeOf(Change change) {
    Classes classes =
        new Classes(change.after().modelClass(), new LinkedHashSet<>(), new LinkedHashSet<>());
    for (Build build : List.of(change.before(), change.after())) {
      Graph all = build.instances();
      for (int at = 0; at < all.size(); at++) {
        classes.built.add(all.shape(at).type);
        if (all.node(at) instanceof Comparator<?> comparator) {
          classes.comparators.add(comparator.getClass());
          Pairing.partsOf(comparator).stream()
              .filter(Objects::nonNull)
              .forEach(key -> classes.comparators.add(key.getClass()));
        }
      }
    }
    synchronized (this) {
      return codes.computeIfAbsent(classes, unused -> read(classes));
    }
  }

  private static RunCode read(Classes classes) {
    RunCode code = new RunCode(classes.model, classes.built, classes.comparators);
    for (Class<?> type : classes.built) {
      boolean readable =
          type.isHidden() ? Lambdas.codeOf(type).isPresent() : ClassFiles.of(type).isPresent();
      if (code.isModels(type) && !readable) {
        refuse("Rival cannot read the code of " + type.getName() + ", to see how it is used");
      }
    }
    return code;
  }

  private static String nameOf(Field field) {
    return field.getDeclaringClass().getSimpleName() + "." + field.getName();
  }

  private static void refuse(String why) {
    throw new Refusal(why);
  }
}
