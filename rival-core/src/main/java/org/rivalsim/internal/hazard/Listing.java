package org.rivalsim.internal.hazard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;

/** A method's loops, and where each of its values is used. */
final class Listing {
  /** An instruction, with the position of a value among its {@linkplain Routine#inputs inputs}. */
  record Use(AbstractInsnNode step, int input) {}

  /** The instructions at the positions from {@code first} to {@code last}. */
  record Loop(int first, int last, boolean isEndless) {}

  final List<Loop> loops = new ArrayList<>();

  private final Map<AbstractInsnNode, Integer> positions = new HashMap<>();
  private final Map<AbstractInsnNode, List<Use>> uses = new HashMap<>();

  Listing(Routine routine) {
    routine.method.instructions.forEach(step -> positions.put(step, positions.size()));
    Map<Integer, Integer> ends = new TreeMap<>();
    for (AbstractInsnNode step : routine.steps()) {
      List<Set<AbstractInsnNode>> inputs = routine.inputs(step);
      for (int at = 0; at < inputs.size(); at++) {
        for (AbstractInsnNode producer : inputs.get(at)) {
          uses.computeIfAbsent(producer, unused -> new ArrayList<>()).add(new Use(step, at));
        }
      }
      if (step instanceof JumpInsnNode jump && positionOf(jump.label) < positionOf(step)) {
        ends.put(positionOf(jump.label), positionOf(step));
      }
    }
    ends.forEach(
        (first, last) -> {
          Loop range = new Loop(first, last, false);
          boolean endless = routine.steps().stream().noneMatch(step -> leaves(step, range));
          loops.add(new Loop(first, last, endless));
        });
  }

  List<Use> usesOf(AbstractInsnNode producer) {
    return uses.getOrDefault(producer, List.of());
  }

  /** A parameter lies in no loop. */
  boolean isIn(Loop loop, AbstractInsnNode step) {
    int position = positionOf(step);
    return position >= loop.first && position <= loop.last;
  }

  boolean leaves(AbstractInsnNode step, Loop loop) {
    if (!isIn(loop, step)) {
      return false;
    } else if (step instanceof JumpInsnNode jump) {
      return !isIn(loop, jump.label)
          || (positionOf(step) == loop.last && step.getOpcode() != Opcodes.GOTO);
    }
    return step.getOpcode() >= Opcodes.IRETURN && step.getOpcode() <= Opcodes.RETURN;
  }

  private int positionOf(AbstractInsnNode step) {
    return positions.getOrDefault(step, -1);
  }
}
