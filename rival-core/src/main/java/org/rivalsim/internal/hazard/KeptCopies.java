package org.rivalsim.internal.hazard;

import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.hazard.RunCode.Site;

/**
 * Tells whether a place keeps a copy of a value for the rest of the run. Code that recurs may still
 * make such a copy only once, behind a flag or a test for null.
 */
final class KeptCopies {
  private static final Pattern CHANGES_ITS_RECEIVER =
      Pattern.compile(
          "(add|put|remove|poll|offer|set|compute|replace|retain|getAnd).*|.*AndGet"
              + "|push|pop|clear|merge|sort|shuffle|fill|flip|swap|reverse|rotate|copy");

  private final RunCode run;

  // The instructions that store nothing but a copy: into a field, or into what a field holds.
  private final Map<Field, Map<AbstractInsnNode, Site>> inFields = new LinkedHashMap<>();
  private final Map<Field, Map<AbstractInsnNode, Site>> inContainers = new LinkedHashMap<>();

  KeptCopies(RunCode run) {
    this.run = run;
  }

  /** Whether a library's method changes its first input, as far as its name shows. */
  static boolean changesItsReceiver(MethodInsnNode call) {
    return CHANGES_ITS_RECEIVER.matcher(call.name).matches();
  }

  static boolean isArrayStore(AbstractInsnNode step) {
    return step.getOpcode() >= Opcodes.IASTORE && step.getOpcode() <= Opcodes.SASTORE;
  }

  void storedIn(Field field, Site store) {
    inFields.computeIfAbsent(field, unused -> new LinkedHashMap<>()).put(store.step(), store);
  }

  /** Takes a store into an array or a collection, which is the instruction's first input. */
  void storedInContainer(Site store) {
    for (Field field : holdersOfContainer(store)) {
      inContainers.computeIfAbsent(field, unused -> new LinkedHashMap<>()).put(store.step(), store);
    }
  }

  /** Tells of each field of a lasting instance that nothing but copies ever goes into. */
  void forEachCache(BiConsumer<Field, Site> found) {
    Stream.concat(
            inFields.entrySet().stream()
                .filter(one -> one.getValue().keySet().equals(run.stores.get(one.getKey()))),
            inContainers.entrySet().stream()
                .filter(one -> one.getValue().keySet().containsAll(changesOfContent(one.getKey()))))
        .filter(one -> lasts(one.getKey().getDeclaringClass()))
        .forEach(one -> found.accept(one.getKey(), one.getValue().values().iterator().next()));
  }

  private Set<AbstractInsnNode> changesOfContent(Field field) {
    return run.sites().stream()
        .filter(
            site ->
                isArrayStore(site.step())
                    || (site.step() instanceof MethodInsnNode call && changesItsReceiver(call)))
        .filter(site -> holdersOfContainer(site).contains(field))
        .map(Site::step)
        .collect(Collectors.toSet());
  }

  private List<Field> holdersOfContainer(Site site) {
    return site.context().routine().inputs(site.step()).stream()
        .limit(1)
        .flatMap(Set::stream)
        .flatMap(
            producer ->
                producer instanceof FieldInsnNode read
                    ? Stream.ofNullable(run.code.fieldOf(read))
                    : Stream.empty())
        .toList();
  }

  /** Whether instances stay to the end: those of the build, and created objects that never end. */
  boolean lasts(Class<?> type) {
    return run.built.stream().anyMatch(type::isAssignableFrom) || neverEnds(type);
  }

  boolean neverEnds(Class<?> type) {
    return SimulationObject.class.isAssignableFrom(type)
        && run.sites().stream()
            .noneMatch(
                site -> {
                  MethodInsnNode call = ModelCode.callOf(site.step());
                  Class<?> caller =
                      call == null || !call.name.equals("end")
                          ? null
                          : run.code.modelClass(call.owner);
                  return caller != null
                      && (type.isAssignableFrom(caller) || caller.isAssignableFrom(type));
                });
  }

  /** Whether a test ends a loop that starts processes or objects which never end. */
  boolean countsLastingThings(Site test) {
    Routine routine = test.context().routine();
    Listing listing = run.calls.listing(routine);
    return listing.loops.stream()
        .filter(
            loop -> listing.leaves(test.step(), loop) && !run.waitingLoops(routine).contains(loop))
        .flatMap(loop -> routine.steps().stream().filter(step -> listing.isIn(loop, step)))
        .flatMap(step -> run.calls.of(routine, step).stream())
        .anyMatch(
            callee ->
                run.reach(Stream.of(callee.routine())).stream()
                    .anyMatch(this::startsSomethingLasting));
  }

  private boolean startsSomethingLasting(Routine routine) {
    return routine.method.name.equals("<init>")
        ? neverEnds(routine.owner)
        : run.waitingLoops(routine).stream().anyMatch(Listing.Loop::isEndless);
  }
}
