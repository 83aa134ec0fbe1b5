package org.rivalsim.process.internal;

import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.DebugAccess;

/**
 * Java's stack, for a process that runs its original methods on a thread under a debugger.
 *
 * <p>A thread could wait anywhere and would need to save nothing, but the run must be the same as
 * without the debugger. So the process may wait only where its copies could. It also saves its
 * variables as they would, because what a site still holds decides what becomes of an entity that
 * returns to it.
 */
final class OriginalFrames {
  private static final Set<Option> ALL_FRAMES =
      Set.of(Option.RETAIN_CLASS_REFERENCE, Option.SHOW_HIDDEN_FRAMES);

  /** A frame whose method would run as a copy. The call is null if it cannot be told. */
  private record Copy(StackFrame frame, @Nullable OriginalCall call) {}

  /** The outermost first. */
  private final List<Copy> copies = new ArrayList<>();

  private final boolean mayWait;

  private OriginalFrames(StackWalker walker) {
    List<StackFrame> frames = walker.walk(Stream::toList);
    int root = frames.size() - 1;
    while (root > 0 && frames.get(root).getDeclaringClass() != CallStack.class) {
      root--;
    }
    int at = root - 1;
    while (at > 0 && passesWaitOn(frames.get(at), frames.get(at - 1))) {
      at--;
    }
    mayWait =
        frames.stream()
            .limit(at + 1L)
            .allMatch(frame -> Origin.of(frame.getDeclaringClass()) == Origin.RIVAL);
  }

  static OriginalFrames ofThisThread() {
    return new OriginalFrames(StackWalker.getInstance(ALL_FRAMES));
  }

  /**
   * Saves the frames of the calling process, which {@link #mayWait}. Returns whether its thread
   * could be unwound without running any of the model's code.
   */
  static boolean saveTo(CallStack stack) {
    List<Copy> copies = new OriginalFrames(DebugAccess.liveWalker(ALL_FRAMES)).copies;
    boolean hasNoHandlers = true;
    for (int i = copies.size() - 1; i >= 0; i--) {
      OriginalCall call = copies.get(i).call;
      hasNoHandlers &= call != null && !call.catchesAll();
      if (call != null) {
        call.save(copies.get(i).frame, stack);
      }
    }
    return hasNoHandlers;
  }

  /** Whether only methods that could be suspended lie between the process's start and Rival. */
  boolean mayWait() {
    return mayWait;
  }

  /** How many of the model's outermost frames would be those of copies. */
  int copyCount() {
    return copies.size();
  }

  private boolean passesWaitOn(StackFrame frame, StackFrame callee) {
    Class<?> type = frame.getDeclaringClass();
    if (Origin.of(type) != Origin.MODEL) {
      return false;
    } else if (type.isHidden()) {
      return LambdaCalls.callOfBody(type) != null;
    }
    ModelMethod known = Diagnosis.methodOf(frame);
    if (known == null || !known.mayWait() || !known.hasCopy()) {
      return false;
    }
    OriginalCall call = OriginalCall.find(known.originalCalls(), frame, callee);
    copies.add(new Copy(frame, call));
    return call == null || call.point() != null;
  }
}
