package org.rivalsim.process.internal;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.rivalsim.internal.state.Modules;

/**
 * Rewrites one method into a static method of a new class beside its own, with the same name,
 * source file and lines. A hidden nestmate would need no {@link Access}, but stack traces leave
 * those out.
 */
final class MethodCopy {
  private static final String LOCKED =
      "it is in a synchronized block. Remove that: the processes of a site never run at once.";

  private final ModelMethod original;
  private final ClassFile.Code code;
  private final MethodNode method;
  private final Class<?> host;
  private final Lookup lookup;
  final Linker linker;
  private final Access access;

  /** The calls at which the copy can wait, by their numbers. */
  final Map<Integer, ResumePoint> points = new HashMap<>();

  private final long checksum;

  MethodCopy(ModelMethod original, ClassFile.Code code) {
    this.original = original;
    this.code = code;
    method = code.method();
    host = original.declaringClass();
    checksum = ClassFile.checksum(host, method.name, method.desc);
    lookup = lookupIn(host);
    linker = new Linker(host);
    access = new Access(lookup, linker, method.instructions);
  }

  private static Lookup lookupIn(Class<?> host) {
    if (Members.load(CallStack.class.getName(), host.getClassLoader()) != CallStack.class) {
      throw new Obstacle("its class loader does not see Rival. Put both on one class path.");
    }
    try {
      MethodCopy.class.getModule().addReads(host.getModule());
      return Modules.lookupIn(host, MethodHandles.lookup());
    } catch (ReflectiveOperationException closed) {
      throw new Obstacle(Modules.whyClosed(host));
    }
  }

  /** Returns a handle of the original's {@link ModelMethod#copyType}. */
  MethodHandle define() throws ReflectiveOperationException {
    if ((method.access & ACC_SYNCHRONIZED) != 0) {
      throw new Obstacle(
          "it is synchronized. Remove that: the processes of a site never run at once.");
    }
    MethodType type = original.copyType();
    rewrite(type.toMethodDescriptorString());
    Class<?> generated = lookup.defineClass(write());
    linker.serve(generated);
    lookup.ensureInitialized(generated); // Verifies it, while the original can still run instead.
    return lookup.findStatic(generated, method.name, type);
  }

  private void rewrite(String descriptor) {
    Flow flow = new Flow(Type.getInternalName(host), method);
    List<Flow.AtCall> waits = new ArrayList<>();
    Map<AbstractInsnNode, Call> calls = new LinkedHashMap<>();
    for (Flow.AtCall at : flow.calls) {
      Call call = Call.of(host, at.call());
      if (call != null && call.mayWait()) {
        String refusal = refusal(at);
        if (refusal == null) {
          waits.add(at);
          calls.put(at.call(), call);
        } else {
          linker.refusals.put(at.line(), refusal);
        }
      }
    }
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof FrameNode) {
        method.instructions.remove(instruction);
      } else if (!calls.containsKey(instruction)) {
        access.relink(instruction);
      }
    }
    flow.allocations.forEach(allocation -> deferIfNeeded(allocation, flow, waits));
    StateMachine machine = new StateMachine(method);
    for (Flow.AtCall at : waits) {
      Call call = Objects.requireNonNull(calls.get(at.call()));
      machine.add(at, call.kind() == Call.Kind.WAIT, invocation(at.call(), call), resumePoint(at));
    }
    // The size counts a receiver, which a static method lacks, and the two added parameters.
    machine.finish((Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 3);
    method.desc = descriptor;
  }

  private @Nullable String refusal(Flow.AtCall at) {
    if (at.locked()) {
      return LOCKED;
    }
    String hidden =
        access.unnamable(Stream.concat(SavedFrame.at(at).types(), Access.typesIn(at.call().desc)));
    return hidden == null ? null : Access.notPublic(hidden);
  }

  private void deferIfNeeded(Flow.Allocation allocation, Flow flow, List<Flow.AtCall> waits) {
    Object object = allocation.uninitialised();
    List<Flow.AtCall> constructors =
        flow.calls.stream()
            .filter(at -> at.call().name.equals("<init>"))
            .filter(at -> at.operands().get(Access.receiverSlot(at)) == object)
            .toList();
    if (waits.stream()
            .anyMatch(at -> at.operands().contains(object) || at.locals().contains(object))
        || constructors.stream().anyMatch(at -> access.isRestricted(at.call()))) {
      access.construct(allocation, constructors);
    }
  }

  private AbstractInsnNode invocation(MethodInsnNode instruction, Call call) {
    String descriptor =
        Access.descriptorOf(instruction).replace(")", Type.getDescriptor(CallStack.class) + ")");
    Handle member = Access.memberOf(instruction);
    return linker.instruction(descriptor, (rights, type) -> link(call, member, rights, type));
  }

  private static CallSite link(Call call, Handle member, Lookup host, MethodType type)
      throws ReflectiveOperationException {
    if (call.kind() == Call.Kind.VIRTUAL) {
      int last = type.parameterCount() - 1;
      MethodType plain = type.dropParameterTypes(last, last + 1);
      return new Dispatch(call.method(), Access.find(host, member).asType(plain));
    }
    MethodHandle target = call.suspendable();
    if (target == null) {
      target = Handles.ignoringStack(Access.find(host, member));
    }
    return new ConstantCallSite(target.asType(type));
  }

  private AbstractInsnNode resumePoint(Flow.AtCall at) {
    ModelMethod in = original; // The link lives on, and need not keep the instructions alive.
    ResumePoint point = new ResumePoint(in, at.number(), at.line(), checksum);
    points.put(at.number(), point);
    return linker.instruction(
        "()" + Type.getDescriptor(ResumePoint.class),
        (rights, type) ->
            new ConstantCallSite(MethodHandles.constant(ResumePoint.class, point.boundTo(in))));
  }

  private byte[] write() {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected ClassLoader getClassLoader() {
            return host.getClassLoader();
          }
        };
    String name = Type.getInternalName(host) + "$$Process" + code.index();
    writer.visit(V17, ACC_FINAL | ACC_SYNTHETIC, name, null, "java/lang/Object", null);
    writer.visitSource(code.sourceFile(), null);
    MethodNode copy = new MethodNode(ACC_STATIC, method.name, method.desc, null, null);
    copy.instructions = method.instructions;
    copy.tryCatchBlocks = method.tryCatchBlocks;
    copy.localVariables = method.localVariables;
    copy.accept(writer);
    writer.visitEnd();
    return writer.toByteArray();
  }
}
