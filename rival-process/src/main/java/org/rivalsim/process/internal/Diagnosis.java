package org.rivalsim.process.internal;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads Java's stack to say where the model is, and why it cannot wait there. */
public final class Diagnosis {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Diagnosis() {}

  /** The file and line of the model's innermost call. */
  public static String place() {
    return WALKER.walk(
        frames ->
            frames
                .filter(Diagnosis::isModels)
                .findFirst()
                .map(Diagnosis::place)
                .orElse("an unknown place"));
  }

  static String place(@Nullable String file, int line, String method) {
    return file == null || line <= 0 ? method : file + ":" + line;
  }

  private static String place(StackFrame frame) {
    return place(
        frame.getFileName(),
        frame.getLineNumber(),
        frame.getClassName() + "." + frame.getMethodName());
  }

  /** The error for the {@link Waits} method on the stack, which was given no permit. */
  public static WaitError cannotWait(String what) {
    List<StackFrame> frames =
        WALKER.walk(
            all ->
                all.dropWhile(frame -> Origin.of(frame.getDeclaringClass()) == Origin.RIVAL)
                    .toList());
    return new WaitError(what + " cannot wait at " + place() + ", because " + reason(frames));
  }

  /** Looks outwards for the first frame that cannot be suspended. */
  private static String reason(List<StackFrame> frames) {
    if (!isInProcess(frames)) {
      return "it is not in a process of that site: start(), receive(), constructors, filters and"
          + " conditions cannot wait. Put the code in spawn(() -> ...).";
    }
    int depth =
        (int) frames.stream().takeWhile(one -> one.getDeclaringClass() != CallStack.class).count();
    // Under a debugger, the outermost frames stand for copies.
    int firstCopy = depth - OriginalFrames.ofThisThread().copyCount();
    for (int i = 0; i < depth; i++) {
      StackFrame frame = frames.get(i);
      Linker linker = Linker.of(frame.getDeclaringClass());
      if (linker != null || i >= firstCopy) {
        Map<Integer, String> refusals =
            linker != null ? linker.refusals : Objects.requireNonNull(methodOf(frame)).refusals();
        String refusal = refusals.get(frame.getLineNumber());
        return refusal == null
            ? indirect(frame)
            : (i == 0 ? "" : "at " + place(frame) + " ") + refusal;
      } else if (!isModels(frame)) {
        return insideLibrary(frames, i);
      } else if (frame.getMethodName().startsWith("<")) {
        return "it is inside a constructor or initialiser of %s. Wait first, and pass the result in."
            .formatted(owner(frame));
      }
      ModelMethod known = methodOf(frame);
      boolean mayWait = known != null && known.mayWait(); // Finding out may meet an obstacle.
      if (known != null && known.obstacle() != null) {
        return inside(frame) + ", and " + known.obstacle();
      } else if (!mayWait) {
        return indirect(frame);
      }
    }
    return "this JVM does not show which method a lambda calls. Use an OpenJDK build.";
  }

  /** Null for a constructor or an initialiser. */
  static @Nullable ModelMethod methodOf(StackFrame frame) {
    Method method =
        Members.method(frame.getDeclaringClass(), frame.getMethodName(), frame.getDescriptor());
    return method == null ? null : ModelMethod.of(method);
  }

  /** Whether only the model and the JDK lie between the wait and the start of a process. */
  private static boolean isInProcess(List<StackFrame> frames) {
    return frames.stream()
        .map(StackFrame::getDeclaringClass)
        .filter(
            type -> Origin.of(type) == Origin.RIVAL && type.getName().startsWith("org.rivalsim."))
        .limit(1)
        .anyMatch(type -> type == CallStack.class);
  }

  /** Names the library's method that the model called, and not the helpers under it. */
  private static String insideLibrary(List<StackFrame> frames, int innermost) {
    int caller = innermost + 1;
    while (!isModels(frames.get(caller))
        && frames.get(caller).getDeclaringClass() != CallStack.class) {
      caller++;
    }
    return inside(frames.get(caller - 1))
        + (isModels(frames.get(caller)) ? " (called at " + place(frames.get(caller)) + ")" : "")
        + ", which cannot be suspended. Use a for loop, or a direct call.";
  }

  private static String indirect(StackFrame caller) {
    return "the call at %s goes through a class or collection interface of the JDK."
            .formatted(place(caller))
        + " Declare the method in a type of the model's, and call it through that.";
  }

  private static boolean isModels(StackFrame frame) {
    return Origin.of(frame.getDeclaringClass()) == Origin.MODEL;
  }

  private static String inside(StackFrame frame) {
    return "it is inside " + owner(frame) + "." + frame.getMethodName();
  }

  private static String owner(StackFrame frame) {
    return frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1);
  }
}
