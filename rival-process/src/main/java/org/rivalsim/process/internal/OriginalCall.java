package org.rivalsim.process.internal;

import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.rivalsim.internal.state.DebugAccess;
import org.rivalsim.internal.state.DebugAccess.Slots;

/**
 * A call in a method as it was compiled, and what the method's copy does at that call.
 *
 * @param offset in the method's bytecode
 * @param point null if the copy cannot wait here
 * @param catchesAll whether a {@code finally} or a handler of any {@code Throwable} lies around it
 */
record OriginalCall(
    int line,
    int offset,
    String callee,
    @Nullable ResumePoint point,
    SavedFrame saved,
    boolean catchesAll) {

  static List<OriginalCall> allIn(ModelMethod in) {
    Class<?> owner = in.declaringClass();
    MethodNode method = ClassFile.read(owner, in.name(), in.descriptor()).method();
    List<Integer> offsets = ClassFile.callOffsets(owner, in.name(), in.descriptor());
    List<Object> instructions = new ArrayList<>(List.of(method.instructions.toArray()));
    instructions.removeIf(instruction -> !(instruction instanceof MethodInsnNode));
    return new Flow(Type.getInternalName(owner), method)
        .calls.stream()
            .map(
                at ->
                    new OriginalCall(
                        at.line(),
                        offsets.get(instructions.indexOf(at.call())),
                        at.call().name + at.call().desc,
                        in.pointAt(at.number()),
                        SavedFrame.at(at),
                        catchesAll(method, at.call())))
            .toList();
  }

  private static boolean catchesAll(MethodNode method, MethodInsnNode call) {
    InsnList code = method.instructions;
    int at = code.indexOf(call);
    return method.tryCatchBlocks.stream()
        .filter(block -> block.type == null || block.type.equals("java/lang/Throwable"))
        .anyMatch(block -> code.indexOf(block.start) <= at && at < code.indexOf(block.end));
  }

  /**
   * The call that a frame is making. Null if the class file has no such call, as after a debugger
   * has swapped the code. The offset only breaks ties, since a coverage agent moves instructions.
   */
  static @Nullable OriginalCall find(
      List<OriginalCall> calls, StackFrame frame, StackFrame callee) {
    String called = callee.getMethodName() + callee.getDescriptor();
    int line = Math.max(0, frame.getLineNumber());
    OriginalCall found = null;
    for (OriginalCall call : calls) {
      if (call.line == line
          && call.callee.equals(called)
          && (found == null || call.offset == frame.getByteCodeIndex())) {
        found = call;
      }
    }
    return found;
  }

  /** Pushes what the {@link StateMachine} would, in its order. */
  void save(StackFrame live, CallStack stack) {
    Slots operands = DebugAccess.operands(live);
    int slot = saved.operands().stream().mapToInt(Type::getSize).sum();
    for (int i = saved.operands().size() - 1; i >= 0; i--) {
      slot -= saved.operands().get(i).getSize();
      push(saved.operands().get(i), operands, slot, stack);
    }
    Slots locals = DebugAccess.locals(live);
    for (SavedFrame.Variable variable : saved.variables()) {
      push(variable.type(), locals, variable.slot(), stack);
    }
    CallStack.push(point, stack);
  }

  private static void push(Type type, Slots from, int slot, CallStack stack) {
    if (type.getSize() == 2) {
      CallStack.push(from.bits(slot + 1), stack);
    } else if (type.getSort() < Type.ARRAY) {
      CallStack.push((int) from.bits(slot), stack);
    } else if (!type.equals(SavedFrame.NULL)) {
      CallStack.push(from.reference(slot), stack);
    }
  }
}
