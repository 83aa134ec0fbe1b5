package org.rivalsim.process.internal;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.debug.Coroutine;
import org.rivalsim.internal.debug.Coroutines;

/**
 * The frames of a waiting process, as plain data. It is empty while the process runs.
 *
 * <p>To suspend, each rewritten method pushes its live values and a {@link ResumePoint} and
 * returns, innermost first. To resume, each pops its values and calls the {@link #next}, outermost
 * first, so that Java's own stack is rebuilt and exceptions and traces work as ever.
 *
 * <p>Under a debugger a process runs its {@link OriginalFrames original methods} on a thread
 * instead. It saves the same frames, and drops them when its thread goes on.
 *
 * <p>The public members are for rewritten code.
 */
public abstract class CallStack {
  private static final MethodHandle OUTCOME =
      Handles.virtual(CallStack.class, "outcome", methodType(Object.class));
  private static final ClassValue<MethodHandle> RUN = Dispatch.table(Runnable.class, "run", "()V");
  private static final ClassValue<MethodHandle> ACCEPT =
      Dispatch.table(Consumer.class, "accept", "(Ljava/lang/Object;)V");

  /** Whether the process is suspending, so that the value just returned means nothing. */
  public boolean unwinding;

  private boolean permit;

  /** Named for the engine's message about one that cannot be saved. */
  private @Nullable Object[] localVariables = new Object[8];

  private int referenceCount;
  private long[] words = new long[4];
  private int wordCount;

  /** Returns or throws what the call that suspended the process does, now that its wait is over. */
  public abstract @Nullable Object outcome();

  /** The loader of the model's classes, in which frames from a checkpoint find their methods. */
  protected abstract ClassLoader loader();

  /** The threads of the run's processes; null unless the run is being debugged. */
  protected abstract @Nullable Coroutines threads();

  /** What a debugger calls the thread of a process with this body. */
  protected abstract String threadName(Object body);

  /** Runs a process from its beginning. Returns true if it ended, and false if it waits. */
  protected final boolean begin(Runnable body) {
    // Not body::run, since the frames of a process are those above a frame of this class.
    if (threads() != null && beginsOnThread(body, () -> body.run())) {
      return ended();
    }
    try {
      RUN.get(body.getClass()).invokeExact(body, this);
    } catch (Throwable thrown) {
      throw Handles.rethrow(thrown);
    }
    return ended();
  }

  /** The same for a process that takes an argument. */
  @SuppressWarnings("unchecked") // The body casts its argument.
  protected final boolean begin(Consumer<?> body, Object argument) {
    if (threads() != null
        && beginsOnThread(body, () -> ((Consumer<Object>) body).accept(argument))) {
      return ended();
    }
    try {
      ACCEPT.get(body.getClass()).invokeExact(body, argument, this);
    } catch (Throwable thrown) {
      throw Handles.rethrow(thrown);
    }
    return ended();
  }

  /** Runs a process on from its wait. Returns true if it ended, and false if it waits again. */
  protected final boolean resume() {
    Coroutine thread = thread();
    if (thread != null) {
      thread.resume();
      return ended();
    }
    try {
      Object unused = (Object) next().invokeExact(this);
    } catch (Throwable thrown) {
      throw Handles.rethrow(thrown);
    }
    return ended();
  }

  /** Makes the calling process return to the scheduler: by unwinding, or by parking its thread. */
  protected final void suspend() {
    unwinding = true;
    Coroutine thread = thread();
    if (thread != null) {
      park(thread);
    }
  }

  private void park(Coroutine thread) {
    thread.suspend(OriginalFrames.saveTo(this));
    Arrays.fill(localVariables, null);
    referenceCount = 0;
    wordCount = 0;
    Object unused = outcome(); // The method that waits makes the same result, unless this throws.
  }

  private boolean beginsOnThread(Object body, Runnable original) {
    Coroutine thread = Objects.requireNonNull(threads()).add(this, threadName(body), original);
    if (thread != null) {
      thread.resume();
    }
    return thread != null;
  }

  private @Nullable Coroutine thread() {
    Coroutines threads = threads();
    return threads == null ? null : threads.of(this);
  }

  private boolean ended() {
    boolean ended = !unwinding;
    unwinding = false;
    return ended;
  }

  /** Whether the {@link Waits} method that asks was called straight from code that can suspend. */
  protected final boolean takePermit() {
    boolean given = permit;
    permit = false;
    return given || (thread() != null && OriginalFrames.ofThisThread().mayWait());
  }

  static void givePermit(@Nullable Object receiver, CallStack stack) {
    Objects.requireNonNull(receiver); // Or the permit would be left for another call.
    stack.permit = true;
  }

  /** Where the process waits, innermost call first. */
  protected final List<ResumePoint> resumePoints() {
    List<ResumePoint> points = new ArrayList<>();
    for (int i = 0; i < referenceCount; i++) {
      if (localVariables[i] instanceof ResumePoint point) {
        points.add(point);
      }
    }
    return points;
  }

  /** What continues the call in progress: a handle from this stack to the call's boxed result. */
  public final MethodHandle next() {
    return referenceCount == 0
        ? OUTCOME
        : ((ResumePoint) Objects.requireNonNull(popReference())).handle(this);
  }

  // The value comes first, since it may already be on the operand stack.

  public static void push(@Nullable Object value, CallStack stack) {
    if (stack.referenceCount == stack.localVariables.length) {
      stack.localVariables = Arrays.copyOf(stack.localVariables, 2 * stack.referenceCount);
    }
    stack.localVariables[stack.referenceCount++] = value;
  }

  public static void push(long value, CallStack stack) {
    if (stack.wordCount == stack.words.length) {
      stack.words = Arrays.copyOf(stack.words, 2 * stack.wordCount);
    }
    stack.words[stack.wordCount++] = value;
  }

  public static void push(int value, CallStack stack) {
    push((long) value, stack);
  }

  public static void push(float value, CallStack stack) {
    push(Float.floatToRawIntBits(value), stack);
  }

  public static void push(double value, CallStack stack) {
    push(Double.doubleToRawLongBits(value), stack);
  }

  public final @Nullable Object popReference() {
    Object value = localVariables[--referenceCount];
    localVariables[referenceCount] = null;
    return value;
  }

  public final long popLong() {
    return words[--wordCount];
  }

  public final int popInt() {
    return (int) popLong();
  }

  public final float popFloat() {
    return Float.intBitsToFloat(popInt());
  }

  public final double popDouble() {
    return Double.longBitsToDouble(popLong());
  }

  // A method reference may return a narrower type than its interface, so these widen.

  public static int unboxInt(Object result) {
    if (result instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return result instanceof Character letter ? letter : ((Number) result).intValue();
  }

  public static long unboxLong(Object result) {
    return result instanceof Number number ? number.longValue() : unboxInt(result);
  }

  public static float unboxFloat(Object result) {
    return result instanceof Number number ? number.floatValue() : (float) unboxInt(result);
  }

  public static double unboxDouble(Object result) {
    return result instanceof Number number ? number.doubleValue() : unboxInt(result);
  }
}
