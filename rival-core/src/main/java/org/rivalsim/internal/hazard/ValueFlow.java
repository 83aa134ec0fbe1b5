package org.rivalsim.internal.hazard;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.rivalsim.RandomStream;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.hazard.RunCode.Context;
import org.rivalsim.internal.hazard.RunCode.Site;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Shape;

/**
 * Follows one value through a model's code, to tell whether the model would notice if the value
 * changed in mid-run. It would not if code that runs once does something with the value that no
 * recurring code does, or if a variable or a field keeps a copy.
 */
public final class ValueFlow {

  private static final Pattern COPIES = Pattern.compile("clone|copyOf.*|toArray|stream|collect");
  private static final Pattern DRAWS = Pattern.compile("sample|draw|next[A-Z].*");
  private static final Pattern PRINTS = Pattern.compile("java/io/Print.*|.*Logger");

  /** How a value depends on the one that is followed. */
  private enum Kind {
    /** It is that value, or an instance inside it. */
    PART,
    /** It is computed from that value and other constants. */
    COPY,
    /** It also depends on the state, the time or a random number, and so belongs to its moment. */
    MIXED
  }

  /**
   * The purpose of a delay. The first of a series may be drawn at the start, but not a deadline.
   */
  private record Delay(@Nullable String message) {
    static final Delay OF_ANYTHING = new Delay(null);
  }

  private record Fact(Site site, Kind kind) {}

  private final RunCode run;

  /** Each fact, with those that it follows from. */
  private final Map<Fact, Set<Fact>> facts = new HashMap<>();

  private @Nullable Fact atHand;
  private final ArrayDeque<Fact> work = new ArrayDeque<>();

  /** What the value is used for: by code that runs once, with the place, and by recurring code. */
  private final Map<Object, Site> usedOnce = new LinkedHashMap<>();

  private final Set<Object> usedAgain = new HashSet<>();

  /** The parameters through which code that runs once hands a copy to recurring code. */
  private final List<Fact> handedOn = new ArrayList<>();

  private final KeptCopies copies;

  private @Nullable String obstacle;
  private @Nullable String caveat;

  private ValueFlow(RunCode run, List<Site> sources, Kind kind) {
    this.run = run;
    copies = new KeptCopies(run);
    sources.forEach(source -> taint(source, kind));
    for (Fact fact; (fact = work.poll()) != null; ) {
      atHand = fact;
      for (Listing.Use use : listing(fact.site).usesOf(fact.site.step())) {
        follow(fact, new Site(fact.site.context(), use.step()), use.input());
      }
    }
    usedOnce.forEach(
        (purpose, site) -> {
          if (!isUsedAgain(purpose)) {
            refuse("it is used as the run starts, in %s. Read it where it is needed", site);
          }
        });
    copies.forEachCache(
        (field, store) ->
            refuse(
                "the field '"
                    + field.getName()
                    + "' keeps a copy, from %s. Set that field in the constructor",
                store));
    handedOn.stream()
        .filter(one -> followsFrom(one, one, new HashSet<>()))
        .forEach(
            one -> refuse("%s passes a copy on to itself. Read it where it is needed", one.site));
  }

  private boolean followsFrom(Fact fact, Fact origin, Set<Fact> seen) {
    return facts.getOrDefault(fact, Set.of()).stream()
        .anyMatch(one -> one.equals(origin) || (seen.add(one) && followsFrom(one, origin, seen)));
  }

  /** Follows the value of a field that the run does not change. */
  public static ValueFlow of(RunCode run, Field field) {
    var flow =
        new ValueFlow(
            run, run.readsOf(field), field.getType().isPrimitive() ? Kind.COPY : Kind.PART);
    if (run.orders(field)) {
      flow.obstacle = "it decides the order of a collection, which would have to be sorted again";
    }
    return flow;
  }

  /**
   * Follows the capacity of some resources.
   *
   * @param holders the fields that lead to those resources
   */
  public static ValueFlow ofCapacity(RunCode run, Set<Field> holders) {
    var flow = new ValueFlow(run, run.callsOnResource("capacity", holders), Kind.COPY);
    run.callsOnResource("setCapacity", holders)
        .forEach(
            site ->
                flow.refuse(
                    "it is the first capacity of a resource that %s may set again. Start the resource at 0, and set its capacity only there",
                    site));
    return flow;
  }

  /** Why a change of the value would not take effect, with what to do instead. */
  public Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  /** How a change takes effect, if that is later than a reader would think. */
  public Optional<String> caveat() {
    return Optional.ofNullable(caveat);
  }

  private void follow(Fact fact, Site use, int input) {
    requireFresh(fact, use);
    AbstractInsnNode step = use.step();
    int opcode = step.getOpcode();
    if (step instanceof MethodInsnNode || step instanceof InvokeDynamicInsnNode) {
      pass(fact.kind, use, input);
    } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.ARETURN) {
      giveBack(fact.kind, use);
    } else if (step instanceof JumpInsnNode jump) {
      if (!use.context().routine().throwsAfter(jump)
          && !use.context().routine().throwsAfter(jump.label)) {
        note(step, use);
        noteLimit(use, input);
        if (run.recurs(use) && copies.countsLastingThings(use)) {
          refuse("it decides how many lasting processes or objects %s starts. Use a Resource", use);
        }
      }
    } else if (opcode == Opcodes.TABLESWITCH || opcode == Opcodes.LOOKUPSWITCH) {
      note(step, use);
    } else if (opcode == Opcodes.PUTSTATIC) {
      refuse("%s copies it to a static field, which all scenarios share", use);
    } else if (opcode == Opcodes.PUTFIELD || KeptCopies.isArrayStore(step)) {
      store(fact.kind, use, input);
    } else {
      boolean opens =
          opcode == Opcodes.GETFIELD || opcode == Opcodes.AALOAD || opcode == Opcodes.CHECKCAST;
      taint(use, opens && input == 0 ? fact.kind : derived(fact.kind, use, input));
    }
  }

  /** A variable that is set before a loop which waits keeps its value for as long as the loop. */
  private void requireFresh(Fact fact, Site use) {
    Listing listing = listing(use);
    for (Listing.Loop loop : run.waitingLoops(use.context().routine())) {
      if (listing.isIn(loop, use.step())
          && !listing.isIn(loop, fact.site.step())
          && (!run.recurs(fact.site) || (loop.isEndless() && fact.kind != Kind.MIXED))) {
        refuse("a variable keeps it through the loop of %s. Read it inside the loop", use);
      }
    }
  }

  private void store(Kind kind, Site use, int input) {
    if (input == 0) {
      if (kind == Kind.PART) {
        refuseAsState(use);
      }
    } else if (use.step() instanceof FieldInsnNode access) {
      note(run.code.nameOf(access), use);
      Field field = run.code.fieldOf(access);
      if (field == null || kind == Kind.MIXED) {
        return;
      } else if (!run.initialises(use)) {
        copies.storedIn(field, use);
      } else if (run.recurs(use)
          ? copies.neverEnds(field.getDeclaringClass())
          : SimulationObject.class.isAssignableFrom(field.getDeclaringClass())) {
        refuse(
            "an object that is created during the run keeps a copy, from %s. Give that object the whole record",
            use);
      }
    } else if (use.context().routine().operand(use.step(), 2).stream()
        .allMatch(ValueFlow::isNewArray)) {
      taintInput(use, 0, kind == Kind.PART ? Kind.COPY : kind); // As for variable arguments.
    } else {
      note(use.step(), use);
      if (kind != Kind.MIXED && input == 2) {
        copies.storedInContainer(use);
      }
    }
  }

  private void pass(Kind kind, Site use, int input) {
    AbstractInsnNode step = use.step();
    List<Calls.Callee> callees = run.calls.of(use.context().routine(), step);
    for (Calls.Callee callee : callees) {
      List<AbstractInsnNode> parameters = callee.routine().parameters;
      int position = input + callee.shift();
      if (callee.link() != Calls.Link.CALLBACK && position >= 0 && position < parameters.size()) {
        Site parameter = new Site(run.contextOf(callee, use), parameters.get(position));
        taint(parameter, kind);
        if (kind == Kind.COPY && !run.recurs(use) && callee.link() == Calls.Link.TEST) {
          refuse("a condition in %s keeps a copy. Read it inside the condition", use);
        } else if (kind == Kind.COPY && !run.recurs(use) && parameter.context().recurs()) {
          handedOn.add(new Fact(parameter, kind));
        }
      }
    }
    if (!(step instanceof MethodInsnNode call)) {
      taint(use, derived(kind, use, input)); // A lambda that captures the value, or a text.
    } else if (call.name.equals("<init>")) {
      Class<?> own = run.code.modelClass(call.owner);
      if (input > 0 && (own == null || !Shape.of(own).canChange(own))) {
        taintInput(use, 0, derived(kind, use, input));
      }
    } else if (run.calls.isEngines(call)) {
      passToEngine(call, use, input);
    } else {
      Method method = run.calls.methodOf(call);
      if (method == null || !run.isModels(method.getDeclaringClass())) {
        passOutside(kind, use, input, method);
      } else if (input == 0 && (callees.size() > 1 || Modifier.isAbstract(method.getModifiers()))) {
        note(method, use); // The value chooses the code.
        taint(use, derived(kind, use, input));
      }
    }
  }

  private void passToEngine(MethodInsnNode call, Site use, int input) {
    if (call.name.equals("setCapacity")) {
      caveat = "the capacity of a resource follows it only when " + use.place() + " next runs";
    } else if (call.name.matches("resource|store|container")
        && input > 1
        && (!run.recurs(use) || copies.lasts(use.context().routine().owner))) {
      refuse(
          "%s makes a "
              + call.name
              + " during the run, which keeps its first size. Make it in a field or the constructor of a declared site",
          use);
    }
    boolean isTime =
        input > 0 && Type.getArgumentTypes(call.desc)[input - 1].equals(Type.DOUBLE_TYPE);
    if (isTime && call.name.matches("send|schedule")) {
      note(new Delay(messageOf(use.context().routine(), call)), use);
    } else {
      note(isTime && call.name.matches("hold|delay|timeout") ? Delay.OF_ANYTHING : call.name, use);
    }
  }

  /** The constant or the class that a send or a timer has as its message; null if none shows. */
  private static @Nullable String messageOf(Routine routine, MethodInsnNode call) {
    Set<AbstractInsnNode> producers = routine.inputs(call).get(call.name.equals("send") ? 2 : 1);
    AbstractInsnNode only = producers.size() == 1 ? producers.iterator().next() : null;
    if (only instanceof FieldInsnNode constant && only.getOpcode() == Opcodes.GETSTATIC) {
      return constant.owner + "." + constant.name;
    } else if (only instanceof LdcInsnNode constant) {
      return constant.cst.toString();
    }
    return only instanceof TypeInsnNode made && only.getOpcode() == Opcodes.NEW ? made.desc : null;
  }

  private boolean isUsedAgain(Object purpose) {
    return usedAgain.contains(purpose)
        || (purpose instanceof Delay first
            && usedAgain.stream()
                .anyMatch(
                    later ->
                        later instanceof Delay delay
                            && (first.message == null || delay.message == null)));
  }

  private void passOutside(Kind kind, Site use, int input, @Nullable Method method) {
    MethodInsnNode call = (MethodInsnNode) use.step();
    Class<?> owner = method == null ? Object.class : method.getDeclaringClass();
    int result = Type.getReturnType(call.desc).getSort();
    if (PRINTS.matcher(call.owner).matches()) {
      return;
    } else if (!JdkTypes.isValue(owner)
        && owner != Math.class
        && KeptCopies.changesItsReceiver(call)) {
      if (input == 0 && kind == Kind.PART) {
        refuseAsState(use);
      } else if (call.name.equals("computeIfAbsent") && input == 2 && kind != Kind.MIXED) {
        refuse("a map keeps what %s computes from it. Compute that each time", use);
      } else if (input > 0
          && kind != Kind.MIXED
          && input == use.context().routine().inputs(call).size() - 1) {
        copies.storedInContainer(use);
      }
      note(call, use);
    } else if (call.name.equals("arraycopy") && input == 2 && kind == Kind.PART) {
      refuseAsState(use);
    } else if (result == Type.VOID) {
      note(call, use);
    }
    if (owner.isAssignableFrom(RandomStream.class)
        ? owner != Object.class
        : DRAWS.matcher(call.name).matches()) {
      taint(use, Kind.MIXED);
    } else if (result < Type.ARRAY || (JdkTypes.isJdk(owner) && input > 0)) {
      taint(use, derived(kind, use, input));
    } else {
      // A library's sampler keeps its parameters, whatever else it is made from.
      boolean opens = input == 0 && !COPIES.matcher(call.name).matches();
      taint(use, kind == Kind.PART && !opens ? Kind.COPY : kind);
    }
  }

  private void giveBack(Kind kind, Site use) {
    for (RunCode.Caller caller : run.contexts.getOrDefault(use.context(), Set.of())) {
      if (caller.link() != Calls.Link.TEST) {
        taint(
            caller.site(),
            kind == Kind.PART && caller.link() != Calls.Link.CALL ? Kind.COPY : kind);
      }
    }
  }

  /** Notes a limit on a count that rises and falls, as in {@code busy < servers}. */
  private void noteLimit(Site use, int input) {
    Routine routine = use.context().routine();
    int opcode = use.step().getOpcode();
    if (opcode < Opcodes.IF_ICMPEQ
        || opcode > Opcodes.IF_ICMPLE
        || routine.method.name.equals("accepts")
        || run.contexts.getOrDefault(use.context(), Set.of()).stream()
            .anyMatch(caller -> caller.link() == Calls.Link.TEST)) {
      return;
    }
    for (AbstractInsnNode other : routine.inputs(use.step()).get(1 - input)) {
      Field count = other instanceof FieldInsnNode read ? run.code.fieldOf(read) : null;
      Set<Integer> changes = new HashSet<>();
      run.stores
          .getOrDefault(count, Set.of())
          .forEach(store -> changes.add(store.getPrevious().getOpcode()));
      if (count != null && changes.containsAll(List.of(Opcodes.IADD, Opcodes.ISUB))) {
        caveat =
            "%s compares it with '%s' only as that code next runs. If it is a number of servers, the model's own queue is not served at once: use a Resource, or implement Branchable"
                .formatted(use.place(), count.getName());
      }
    }
  }

  /** The kind of what an instruction computes from an input and its other inputs. */
  private Kind derived(Kind kind, Site use, int input) {
    List<Set<AbstractInsnNode>> inputs = use.context().routine().inputs(use.step());
    Set<AbstractInsnNode> seen = new HashSet<>();
    boolean constant =
        IntStream.range(0, inputs.size())
            .filter(at -> at != input)
            .allMatch(at -> areConstant(inputs.get(at), use.context(), seen));
    return constant && kind != Kind.MIXED ? Kind.COPY : Kind.MIXED;
  }

  /** In doubt a value counts as constant, which leads to a refusal rather than a wrong answer. */
  private boolean areConstant(
      Set<AbstractInsnNode> producers, Context context, Set<AbstractInsnNode> seen) {
    Routine routine = context.routine();
    for (AbstractInsnNode producer : producers) {
      if (routine.parameters.contains(producer)) {
        boolean isThis =
            (routine.method.access & Opcodes.ACC_STATIC) == 0
                && routine.parameters.indexOf(producer) == 0;
        if (!isThis
            && context.recurs()
            && !facts.containsKey(new Fact(new Site(context, producer), Kind.COPY))) {
          return false;
        }
      } else if (seen.add(producer) && routine.steps().contains(producer)) {
        if ((producer.getOpcode() == Opcodes.GETFIELD && run.constantField(producer) == null)
            || (producer instanceof MethodInsnNode call && run.calls.isEngines(call))
            || !routine.inputs(producer).stream()
                .allMatch(one -> areConstant(one, context, seen))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isNewArray(AbstractInsnNode step) {
    return step.getOpcode() == Opcodes.NEWARRAY || step.getOpcode() == Opcodes.ANEWARRAY;
  }

  private void taintInput(Site use, int input, Kind kind) {
    Routine routine = use.context().routine();
    routine.inputs(use.step()).get(input).stream()
        .filter(routine.steps()::contains)
        .forEach(producer -> taint(new Site(use.context(), producer), kind));
  }

  private void taint(Site site, Kind kind) {
    Fact fact = new Fact(site, kind);
    if (!facts.containsKey(fact)) {
      work.add(fact);
    }
    Set<Fact> sources = facts.computeIfAbsent(fact, unused -> new HashSet<>());
    if (atHand != null) {
      sources.add(atHand);
    }
  }

  private void note(Object purpose, Site use) {
    if (run.recurs(use)) {
      usedAgain.add(purpose);
    } else {
      usedOnce.putIfAbsent(purpose, use);
    }
  }

  private void refuseAsState(Site use) {
    refuse("it gives the first value of something that %s changes", use);
  }

  private void refuse(String why, Site where) {
    obstacle = obstacle != null ? obstacle : why.formatted(where.place());
  }

  private Listing listing(Site site) {
    return run.calls.listing(site.context().routine());
  }
}
