package org.rivalsim.internal.hazard;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.rivalsim.Model;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.internal.state.Graph;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Libraries;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;
import org.slf4j.LoggerFactory;

/**
 * The hazards of one model. They are looked for on a thread of their own, so that a run does not
 * wait for them, and once for all runs of a model in a JVM. Thread-safe.
 */
public final class Hazards {
  private static final int MOST_OF_A_CAUSE = 5;

  /** How many instances of the model's parameters are looked at. */
  private static final int SAMPLED = 1024;

  /** Kept with the model's class, so that its class loader can be collected. */
  private static final ClassValue<Map<Given, Hazards>> KNOWN =
      new ClassValue<>() {
        @Override
        protected Map<Given, Hazards> computeValue(Class<?> model) {
          return new ConcurrentHashMap<>();
        }
      };

  /**
   * What a model has been given by code that no run reaches, such as a main method.
   *
   * @param classes those of the model and its factories, and of the instances that the model holds
   * @param tables the fields that hold a {@code Set.of} or {@code Map.of}
   * @param switches its booleans and enums, by the names of their fields
   */
  private record Given(Set<Class<?>> classes, Set<Field> tables, Map<String, Object> switches) {}

  private final CompletableFuture<List<Hazard>> found;
  private final Set<Hazard> logged = ConcurrentHashMap.newKeySet();

  /** It stays true if the code cannot be read. */
  private volatile boolean creates = true;

  private Hazards(Class<?> host, Given given) {
    found =
        CompletableFuture.supplyAsync(
            () -> search(host, given),
            search -> {
              Thread thread = new Thread(search, "rival-hazards");
              thread.setDaemon(true);
              thread.start();
            });
  }

  public static Hazards of(Model model, Set<Class<?>> factories) {
    Given given =
        new Given(
            new LinkedHashSet<>(List.of(model.getClass())), new LinkedHashSet<>(), new HashMap<>());
    given.classes.addAll(factories);
    Graph held =
        Graph.without(
                part -> !Libraries.isRivals(part.getClass()) && !Libraries.isData(part.getClass()))
            .sampling(SAMPLED)
            .explore(model);
    for (int at = 0; at < held.size(); at++) {
      given.classes.add(held.shape(at).type);
      for (Slot slot : held.shape(at).isJdk ? new Slot[0] : held.shape(at).references) {
        Object value = slot.get(held.node(at));
        if (UnorderedTables.isOne(value)) {
          given.tables.add(slot.field);
        } else if (value != null && value.getClass().isHidden()) {
          given.classes.add(value.getClass()); // A lambda that captures nothing is in no graph.
        }
      }
    }
    for (Slot slot : Shape.of(model.getClass()).state) {
      Object value = slot.get(model);
      if (value instanceof Boolean || value instanceof Enum) {
        given.switches.put(slot.name(), value);
      }
    }
    given.classes.removeIf(JdkTypes::isJdk); // So that more models share one search.
    Class<?> host = model.getClass().getNestHost();
    return KNOWN.get(host).computeIfAbsent(given, key -> new Hazards(host, key));
  }

  /** Waits for the search to end. */
  public List<Hazard> all() {
    return found.join();
  }

  /** Whether the model's own code creates objects during a run. Waits for the search to end. */
  public boolean createsObjects() {
    all();
    return creates;
  }

  /** Logs the warnings as soon as they are known, and gives them to whoever asks at the end. */
  public Supplier<List<String>> warn(boolean speculative) {
    return found.thenApply(
            all ->
                all.stream()
                    .filter(one -> speculative || one.cause() != Hazard.Cause.OUTSIDE_OUTPUT)
                    .map(this::logOnce)
                    .toList())
        ::join;
  }

  /**
   * Whether a factory may open a file or the like, and so must run on its object's node alone. It
   * may if its code shows that, or if it makes an irreversible object with the help of a library.
   */
  public static boolean mayActOutside(Class<?> factory) {
    ModelCode code = new ModelCode(factory.getNestHost());
    Set<Routine> reached = code.reach(entriesOf(factory, code));
    boolean irreversible =
        reached.stream()
            .anyMatch(one -> one.method.name.equals("<init>") && isIrreversible(one.owner, code));
    return reached.stream()
        .flatMap(routine -> routine.steps().stream())
        .map(ModelCode::callOf)
        .anyMatch(
            call ->
                call != null
                    && (OutsideCalls.writes(call) || (irreversible && isToLibrary(call, code))));
  }

  private static boolean isToLibrary(MethodInsnNode call, ModelCode code) {
    Class<?> owner = code.load(call.owner);
    return owner != null
        && !JdkTypes.isJdk(owner)
        && !Libraries.isRivals(owner)
        && !code.belongs(owner);
  }

  private String logOnce(Hazard hazard) {
    if (logged.add(hazard)) {
      LoggerFactory.getLogger(World.class).warn("{}", hazard.text());
    }
    return hazard.text();
  }

  private List<Hazard> search(Class<?> host, Given given) {
    try {
      Set<Hazard> found = new LinkedHashSet<>();
      search(new ModelCode(host), given, found::add);
      return Stream.of(Hazard.Cause.values())
          .flatMap(
              cause -> found.stream().filter(one -> one.cause() == cause).limit(MOST_OF_A_CAUSE))
          .toList();
    } catch (LinkageError | RuntimeException unreadable) {
      LoggerFactory.getLogger(World.class)
          .warn("The code of {} could not be checked: {}", host.getName(), unreadable.toString());
      return List.of();
    }
  }

  private void search(ModelCode code, Given given, Consumer<Hazard> found) {
    List<Routine> entries = new ArrayList<>();
    given.classes.forEach(type -> entries.addAll(entriesOf(type, code)));
    // What a model makes of its results comes after the run, and of a branch before it.
    entries.removeIf(
        entry ->
            Model.class.isAssignableFrom(entry.owner)
                && entry.method.name.matches("results|warnings|takeOver"));
    Set<Routine> all = reachAll(code, entries);
    creates =
        all.stream()
            .flatMap(routine -> routine.steps().stream())
            .map(ModelCode::callOf)
            .anyMatch(
                call ->
                    call != null
                        && call.name.equals("create")
                        && call.desc.contains(SimulationObject.class.getSimpleName()));

    List<Routine> ofAll = new ArrayList<>();
    List<Routine> ofReversible = new ArrayList<>();
    for (Class<?> type : objectClasses(code)) {
      List<Routine> callbacks = new ArrayList<>(code.callbacks(type));
      callbacks.addAll(lambdasGivenTo(type, all, code));
      for (Routine callback : callbacks) {
        ofAll.add(callback);
        if (!callback.method.name.equals("finish") && !isIrreversible(type, code)) {
          ofReversible.add(callback);
        }
      }
    }
    Set<Routine> requests = code.reach(ofAll);

    OutsideCalls outside = new OutsideCalls(code, found);
    outside.findUnseeded(all);
    outside.findThreadLocals(requests);
    outside.findEffects(ofReversible, new Switches(code, given.switches));
    new IdentityTests(code, requests).find(found);
    IterationOrder order = new IterationOrder(code);
    given.tables.forEach(field -> order.given(variableOf(field, code)));
    order.find(all, found);
  }

  /** With the requests of every object, and the static initialisers of every class in use. */
  private static Set<Routine> reachAll(ModelCode code, List<Routine> entries) {
    Set<Routine> all = new LinkedHashSet<>(entries);
    for (int before = -1; before != all.size(); ) {
      before = all.size();
      all = code.reach(all);
      for (Routine routine : List.copyOf(all)) {
        for (AbstractInsnNode step : routine.steps()) {
          if (step.getOpcode() == Opcodes.GETSTATIC) {
            code.find(code.modelClass(((FieldInsnNode) step).owner), "<clinit>", "()V")
                .ifPresent(all::add);
          }
        }
      }
      for (Class<?> type : objectClasses(code)) {
        all.addAll(code.callbacks(type));
      }
    }
    return all;
  }

  /** The lambdas that a constructor of an object is called with, which its requests may call. */
  private static List<Routine> lambdasGivenTo(Class<?> type, Set<Routine> all, ModelCode code) {
    List<Routine> lambdas = new ArrayList<>();
    for (Routine routine : all) {
      for (AbstractInsnNode step : routine.steps()) {
        if (step instanceof MethodInsnNode call
            && call.name.equals("<init>")
            && code.modelClass(call.owner) == type) {
          routine.arguments(call).stream()
              .flatMap(Set::stream)
              .filter(InvokeDynamicInsnNode.class::isInstance)
              .forEach(lambda -> lambdas.addAll(code.targets(lambda)));
        }
      }
    }
    return lambdas;
  }

  private static List<Class<?>> objectClasses(ModelCode code) {
    return code.created().stream().filter(SimulationObject.class::isAssignableFrom).toList();
  }

  private static List<Routine> entriesOf(Class<?> type, ModelCode code) {
    if (type.isHidden()) {
      Optional<Routine> body = code.bodyOf(type);
      body.filter(one -> one.method.name.equals("<init>"))
          .ifPresent(one -> code.created().add(one.owner));
      return body.stream().toList();
    } else if (!code.belongs(type)) {
      return List.of();
    }
    code.created().add(type);
    return code.callbacks(type);
  }

  /** What a lambda has captured is a parameter of its method. */
  private static Object variableOf(Field field, ModelCode code) {
    Class<?> holder = field.getDeclaringClass();
    int at = Shape.of(holder).fields.stream().map(slot -> slot.field).toList().indexOf(field);
    return code.bodyOf(holder)
        .<Object>map(body -> body.parameters.get(at))
        .orElse(ModelClasses.nameOf(field));
  }

  private static boolean isIrreversible(Class<?> type, ModelCode code) {
    return code.find(type, "irreversible", "()Z").isPresent();
  }
}
