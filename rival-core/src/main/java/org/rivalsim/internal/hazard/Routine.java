package org.rivalsim.internal.hazard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** One method of a model, with the instructions that produce each instruction's operands. */
final class Routine {
  final Class<?> owner;
  final MethodNode method;

  /** Stand-ins for the instructions that produce the parameters; {@code this} comes first. */
  final List<AbstractInsnNode> parameters = new ArrayList<>();

  private final Map<AbstractInsnNode, Type> parameterTypes = new HashMap<>();
  private final @Nullable String sourceFile;
  private final Map<AbstractInsnNode, Frame<SourceValue>> frames = new LinkedHashMap<>();

  Routine(Class<?> owner, ClassNode file, MethodNode method) {
    this.owner = owner;
    this.method = method;
    sourceFile = file.sourceFile;
    try {
      Frame<SourceValue>[] found;
      synchronized (method) { // Its list of instructions builds an index on first use.
        found = new Analyzer<>(new Producers()).analyze(file.name, method);
      }
      int at = 0;
      for (AbstractInsnNode step : method.instructions) {
        Frame<SourceValue> frame = found[at++];
        if (frame != null && step.getOpcode() >= 0) {
          frames.put(step, frame);
        }
      }
    } catch (AnalyzerException odd) {
      // The JVM has verified it, so it is a kind of code that ASM does not know yet.
    }
  }

  /** The instructions that can run, in the order of the code. */
  Set<AbstractInsnNode> steps() {
    return frames.keySet();
  }

  /** The producers of an operand, which counts from 0 at the top of the stack. */
  Set<AbstractInsnNode> operand(AbstractInsnNode step, int depth) {
    Frame<SourceValue> frame = Objects.requireNonNull(frames.get(step));
    return frame.getStack(frame.getStackSize() - 1 - depth).insns;
  }

  /**
   * The producers of each argument of a call, with the receiver first; of a lambda, its captures.
   */
  List<Set<AbstractInsnNode>> arguments(AbstractInsnNode call) {
    int count =
        call instanceof MethodInsnNode named
            ? Type.getArgumentCount(named.desc) + (call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1)
            : Type.getArgumentCount(((InvokeDynamicInsnNode) call).desc);
    return IntStream.range(0, count).mapToObj(at -> operand(call, count - 1 - at)).toList();
  }

  /** The producers of each value that an instruction computes with, in the order of the source. */
  List<Set<AbstractInsnNode>> inputs(AbstractInsnNode step) {
    if (step instanceof MethodInsnNode || step instanceof InvokeDynamicInsnNode) {
      return arguments(step);
    } else if (step instanceof IincInsnNode increment) {
      return List.of(Objects.requireNonNull(frames.get(step)).getLocal(increment.var).insns);
    }
    int count = step instanceof MultiANewArrayInsnNode array ? array.dims : arity(step.getOpcode());
    return IntStream.range(0, count).mapToObj(at -> operand(step, count - 1 - at)).toList();
  }

  private static int arity(int opcode) {
    if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      return 3;
    } else if ((opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
        || (opcode >= Opcodes.IADD && opcode <= Opcodes.DREM)
        || (opcode >= Opcodes.ISHL && opcode <= Opcodes.LXOR)
        || (opcode >= Opcodes.LCMP && opcode <= Opcodes.DCMPG)
        || (opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE)
        || opcode == Opcodes.PUTFIELD) {
      return 2;
    }
    boolean unary =
        (opcode >= Opcodes.INEG && opcode <= Opcodes.IFLE)
            || (opcode >= Opcodes.TABLESWITCH && opcode <= Opcodes.ARETURN)
            || (opcode >= Opcodes.PUTSTATIC && opcode <= Opcodes.GETFIELD)
            || (opcode >= Opcodes.NEWARRAY && opcode <= Opcodes.ARRAYLENGTH)
            || (opcode >= Opcodes.CHECKCAST && opcode <= Opcodes.INSTANCEOF)
            || opcode >= Opcodes.IFNULL;
    return unary ? 1 : 0;
  }

  /** The producers of all that is on the stack before an instruction. */
  List<AbstractInsnNode> stackAt(AbstractInsnNode step) {
    return IntStream.range(0, Objects.requireNonNull(frames.get(step)).getStackSize())
        .boxed()
        .flatMap(depth -> operand(step, depth).stream())
        .toList();
  }

  /** Whether the code after an instruction throws before it can branch, as for a message. */
  boolean throwsAfter(AbstractInsnNode step) {
    AbstractInsnNode next = step;
    while (next != null && next.getOpcode() != Opcodes.ATHROW && !(next instanceof JumpInsnNode)) {
      next = next.getNext();
    }
    return next != null && next.getOpcode() == Opcodes.ATHROW;
  }

  /** The declared type of what an instruction produces; Object if that does not show. */
  Type typeOf(AbstractInsnNode producer) {
    if (producer instanceof FieldInsnNode field) {
      return Type.getType(field.desc);
    } else if (producer instanceof MethodInsnNode call) {
      return Type.getReturnType(call.desc);
    } else if (producer instanceof InvokeDynamicInsnNode call) {
      return Type.getReturnType(call.desc);
    } else if (producer instanceof TypeInsnNode typed && typed.getOpcode() != Opcodes.ANEWARRAY) {
      return Type.getObjectType(typed.desc);
    } else if (producer instanceof LdcInsnNode constant && constant.cst instanceof String) {
      return Type.getType(String.class);
    } else if (producer.getOpcode() == Opcodes.AALOAD) {
      for (AbstractInsnNode array : operand(producer, 1)) {
        String descriptor =
            array.getOpcode() == Opcodes.AALOAD ? "" : typeOf(array).getDescriptor();
        if (descriptor.startsWith("[")) {
          return Type.getType(descriptor.substring(1));
        }
      }
    }
    return parameterTypes.getOrDefault(producer, Type.getType(Object.class));
  }

  /** The calls that follow an instruction in the code. */
  Stream<MethodInsnNode> callsAfter(AbstractInsnNode step) {
    return Stream.iterate(step.getNext(), Objects::nonNull, AbstractInsnNode::getNext)
        .filter(MethodInsnNode.class::isInstance)
        .map(MethodInsnNode.class::cast);
  }

  /** As a stack trace has it: {@code Shop$Till.receive (Shop.java:31)}. */
  String place(AbstractInsnNode step) {
    AbstractInsnNode line = step;
    while (line != null && !(line instanceof LineNumberNode)) {
      line = line.getPrevious();
    }
    String name = owner.getName() + "." + method.name.replaceAll("^lambda\\$(.*)\\$\\d+$", "$1");
    return line instanceof LineNumberNode number && sourceFile != null
        ? name + " (" + sourceFile + ":" + number.line + ")"
        : name;
  }

  /** Sees through local variables and copies on the stack. */
  private final class Producers extends SourceInterpreter {
    Producers() {
      super(Opcodes.ASM9);
    }

    @Override
    public SourceValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
      AbstractInsnNode parameter = new VarInsnNode(Opcodes.ALOAD, local);
      parameters.add(parameter);
      parameterTypes.put(parameter, type);
      return new SourceValue(type.getSize(), parameter);
    }

    @Override
    public SourceValue copyOperation(AbstractInsnNode step, SourceValue value) {
      return value;
    }
  }
}
