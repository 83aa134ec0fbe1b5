package org.rivalsim.internal.hazard;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.state.Shape;

/**
 * The code that a model runs, in two parts. Some runs <em>once</em>: {@code start()}, and the
 * processes that it spawns, outside their loops. The rest <em>recurs</em>: {@code receive}, loops
 * that wait, and all that those call or spawn. One thread uses this at a time.
 */
public final class RunCode {
  /** A method, as it is reached from one of the two parts. */
  record Context(Routine routine, boolean recurs) {}

  /** An instruction in a context. */
  record Site(Context context, AbstractInsnNode step) {
    String place() {
      return context.routine.place(step);
    }
  }

  /** What leads to a context. */
  record Caller(Site site, Calls.Link link) {}

  final ModelCode code;
  final Calls calls;
  final Set<Class<?>> built;
  final Map<Context, Set<Caller>> contexts = new LinkedHashMap<>();

  /** The instructions that change each field after its instance was constructed. */
  final Map<Field, Set<AbstractInsnNode>> stores = new HashMap<>();

  private final Map<Routine, Boolean> waiting = new HashMap<>();
  private final Map<Routine, Boolean> respawning = new HashMap<>();
  private final Map<Routine, List<Listing.Loop>> waitingLoops = new HashMap<>();
  private final Set<Routine> orderings;
  private final Set<Routine> summaries;

  /**
   * Reads a model's code.
   *
   * @param built the classes of all instances that the model was built with
   * @param comparators those of them that order a collection
   */
  public RunCode(Class<?> model, Set<Class<?>> built, Set<Class<?>> comparators) {
    code = new ModelCode(model.getNestHost());
    this.built = built.stream().filter(code::belongs).collect(Collectors.toSet());
    calls = new Calls(code, this.built);
    List<Routine> spawnedByConstructors = calls.callbacksAs(Runnable.class);
    // What waits depends on the targets of calls, so the last pass must have met nothing new.
    for (int before = -1; before != calls.known(); ) {
      before = calls.known();
      Stream.of(contexts, waiting, respawning, waitingLoops).forEach(Map::clear);
      spawnedByConstructors.forEach(process -> enter(process, false));
      this.built.forEach(type -> enterObject(type, false));
    }
    for (Site site : sites()) {
      if (site.step.getOpcode() == Opcodes.PUTFIELD && !initialises(site)) {
        Field field = code.fieldOf((FieldInsnNode) site.step);
        stores.computeIfAbsent(field, unused -> new LinkedHashSet<>()).add(site.step);
      }
    }
    orderings =
        reach(
            Stream.concat(
                calls.callbacksAs(Comparable.class).stream(),
                comparators.stream()
                    .flatMap(
                        type ->
                            Stream.concat(code.bodyOf(type).stream(), named(type, "compare")))));
    summaries =
        reach(
            Stream.concat(
                named(model, "results"),
                List.copyOf(code.created()).stream()
                    .filter(SimulationObject.class::isAssignableFrom)
                    .flatMap(type -> named(type, "finish"))));
  }

  /** Whether a class is the model's own, and neither Rival's nor a library's. */
  public boolean isModels(Class<?> type) {
    return code.belongs(type);
  }

  /** Whether the run changes a field of the model's. */
  public boolean changes(Field field) {
    return stores.containsKey(field);
  }

  /** Whether {@code results} or a {@code finish()} reads a field. */
  public boolean summarises(Field field) {
    return reads(summaries, field);
  }

  /** Where a field is read, if all its reads are in code that runs once. */
  public Optional<String> onlyEarlyRead(Field field) {
    List<Site> reads = readsOf(field);
    return reads.stream().anyMatch(this::recurs)
        ? Optional.empty()
        : reads.stream().findFirst().map(Site::place);
  }

  boolean orders(Field field) {
    return reads(orderings, field);
  }

  private boolean reads(Set<Routine> routines, Field field) {
    return routines.stream()
        .anyMatch(
            routine ->
                capture(field, routine).isPresent()
                    || routine.steps().stream().anyMatch(step -> isRead(step, field)));
  }

  /** What a lambda captured is read as its method begins. */
  List<Site> readsOf(Field field) {
    List<Site> reads = new ArrayList<>();
    for (Context context : contexts.keySet()) {
      capture(field, context.routine).ifPresent(step -> reads.add(new Site(context, step)));
    }
    sites().stream().filter(site -> isRead(site.step, field)).forEach(reads::add);
    return reads;
  }

  private Optional<AbstractInsnNode> capture(Field field, Routine routine) {
    Class<?> lambda = field.getDeclaringClass();
    if (!lambda.isHidden() || code.bodyOf(lambda).filter(routine::equals).isEmpty()) {
      return Optional.empty();
    }
    int position = Shape.of(lambda).fields.stream().map(slot -> slot.field).toList().indexOf(field);
    return Optional.of(
        routine.parameters.get(position + (routine.method.name.equals("<init>") ? 1 : 0)));
  }

  private boolean isRead(AbstractInsnNode step, Field field) {
    return step.getOpcode() == Opcodes.GETFIELD
        && ((FieldInsnNode) step).name.equals(field.getName())
        && field.equals(code.fieldOf((FieldInsnNode) step));
  }

  /** The calls of a method of Resource that may be on one which some fields hold. */
  List<Site> callsOnResource(String name, Set<Field> holders) {
    List<Site> found = new ArrayList<>();
    for (Site site : sites()) {
      MethodInsnNode call = ModelCode.callOf(site.step());
      if (call != null
          && call.name.equals(name)
          && call.owner.equals("org/rivalsim/process/Resource")) {
        List<Set<AbstractInsnNode>> inputs = site.context().routine().inputs(site.step());
        if (inputs.isEmpty()
            || !inputs.get(0).stream()
                .map(receiver -> constantField(receiver))
                .allMatch(field -> field != null && !holders.contains(field))) {
          found.add(site);
        }
      }
    }
    return found;
  }

  /** The field that an instruction reads, if the run does not change that field. */
  @Nullable Field constantField(AbstractInsnNode step) {
    Field field = step instanceof FieldInsnNode read ? code.fieldOf(read) : null;
    return field == null || changes(field) ? null : field;
  }

  List<Site> sites() {
    return contexts.keySet().stream()
        .flatMap(context -> context.routine.steps().stream().map(step -> new Site(context, step)))
        .toList();
  }

  boolean recurs(Site site) {
    Routine routine = site.context.routine;
    return site.context.recurs
        || waitingLoops(routine).stream()
            .anyMatch(loop -> calls.listing(routine).isIn(loop, site.step));
  }

  /** The context in which a callee runs. */
  Context contextOf(Calls.Callee callee, Site from) {
    return contextOf(callee.routine(), recurs(from) || callee.link() == Calls.Link.TEST);
  }

  private Context contextOf(Routine routine, boolean recurs) {
    return new Context(routine, recurs || respawning.computeIfAbsent(routine, this::startsItself));
  }

  List<Listing.Loop> waitingLoops(Routine routine) {
    return waitingLoops.computeIfAbsent(
        routine,
        unused -> {
          Listing listing = calls.listing(routine);
          return listing.loops.stream()
              .filter(
                  loop ->
                      routine.steps().stream()
                          .anyMatch(step -> listing.isIn(loop, step) && waits(routine, step)))
              .toList();
        });
  }

  /** Whether a store is that of a constructor into its own instance. */
  boolean initialises(Site store) {
    Routine routine = store.context.routine;
    return routine.method.name.equals("<init>")
        && routine.operand(store.step, 1).equals(Set.of(routine.parameters.get(0)));
  }

  private void enterObject(Class<?> type, boolean bornLater) {
    if (SimulationObject.class.isAssignableFrom(type)) {
      named(type, "start").forEach(start -> enter(start, bornLater));
      Stream.concat(named(type, "receive"), named(type, "accepts"))
          .forEach(one -> enter(one, true));
    }
  }

  private void enter(Routine routine, boolean recurs) {
    ArrayDeque<Context> work = new ArrayDeque<>();
    Map<Class<?>, Set<Boolean>> born = new LinkedHashMap<>();
    add(contextOf(routine, recurs), work);
    for (Context from; (from = work.poll()) != null; ) {
      for (AbstractInsnNode step : from.routine.steps()) {
        Site site = new Site(from, step);
        for (Calls.Callee callee : calls.of(from.routine, step)) {
          add(contextOf(callee, site), work).add(new Caller(site, callee.link()));
          if (callee.routine().method.name.equals("<init>")) {
            born.computeIfAbsent(callee.routine().owner, unused -> new HashSet<>())
                .add(recurs(site));
          }
        }
      }
    }
    born.forEach((type, phases) -> phases.forEach(later -> enterObject(type, later)));
  }

  private Set<Caller> add(Context context, ArrayDeque<Context> work) {
    return contexts.computeIfAbsent(
        context,
        unused -> {
          work.add(context);
          return new LinkedHashSet<>();
        });
  }

  private Stream<Routine> named(Class<?> type, String name) {
    return code.belongs(type)
        ? code.callbacks(type).stream().filter(routine -> routine.method.name.equals(name))
        : Stream.empty();
  }

  private boolean waits(Routine routine, AbstractInsnNode step) {
    return step instanceof MethodInsnNode call
        && (calls.waits(call)
            || calls.of(routine, step).stream()
                .anyMatch(callee -> callee.link() == Calls.Link.CALL && mayWait(callee.routine())));
  }

  private boolean mayWait(Routine routine) {
    return waiting.computeIfAbsent(
        routine,
        unused ->
            reach(Stream.of(routine), EnumSet.of(Calls.Link.CALL)).stream()
                .flatMap(one -> one.steps().stream())
                .anyMatch(step -> step instanceof MethodInsnNode call && calls.waits(call)));
  }

  /** A process that calls or spawns itself is a loop too. */
  private boolean startsItself(Routine routine) {
    return mayWait(routine)
        && reach(
                routine.steps().stream()
                    .flatMap(step -> calls.of(routine, step).stream())
                    .map(Calls.Callee::routine))
            .contains(routine);
  }

  Set<Routine> reach(Stream<Routine> entries) {
    return reach(entries, EnumSet.allOf(Calls.Link.class));
  }

  private Set<Routine> reach(Stream<Routine> entries, Set<Calls.Link> links) {
    Set<Routine> found = entries.collect(Collectors.toCollection(LinkedHashSet::new));
    ArrayDeque<Routine> work = new ArrayDeque<>(found);
    for (Routine from; (from = work.poll()) != null; ) {
      for (AbstractInsnNode step : from.steps()) {
        for (Calls.Callee callee : calls.of(from, step)) {
          if (links.contains(callee.link()) && found.add(callee.routine())) {
            work.add(callee.routine());
          }
        }
      }
    }
    return found;
  }
}
