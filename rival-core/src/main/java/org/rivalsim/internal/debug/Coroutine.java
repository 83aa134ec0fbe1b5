package org.rivalsim.internal.debug;

import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** A body on a thread of its own, which runs only while the thread that resumed it waits. */
public final class Coroutine {
  /** Unwinds a body whose run is over. Only a handler for every {@code Throwable} can catch it. */
  private static final class Abandoned extends Throwable {
    Abandoned() {
      super(null, null, false, false);
    }
  }

  private final Runnable body;
  private final Runnable whenEnded;
  private final Semaphore bodysTurn = new Semaphore(0);
  private final Semaphore callersTurn = new Semaphore(0);
  private boolean mayUnwind;
  private boolean abandoned;
  private boolean ended;
  private @Nullable Throwable failure;

  Coroutine(Runnable body, Runnable whenEnded) {
    this.body = body;
    this.whenEnded = whenEnded;
  }

  /** Runs the body until it suspends or ends, and throws what the body throws. */
  public void resume() {
    bodysTurn.release();
    callersTurn.acquireUninterruptibly();
    if (ended) {
      whenEnded.run();
    }
    if (failure != null) {
      throw unchecked(failure);
    }
  }

  /**
   * Called by the body, and returns at the next resume.
   *
   * @param hasNoHandlers whether the body's stack could be unwound without running any of its code
   */
  public void suspend(boolean hasNoHandlers) {
    mayUnwind = hasNoHandlers;
    callersTurn.release();
    bodysTurn.acquireUninterruptibly();
    if (abandoned) {
      throw unchecked(new Abandoned());
    }
  }

  void run() {
    bodysTurn.acquireUninterruptibly();
    try {
      body.run();
    } catch (Throwable thrown) {
      failure = thrown;
    }
    ended = true;
    callersTurn.release();
  }

  /**
   * Frees the thread if it can. The end of a run executes no {@code finally} of a waiting process,
   * so a thread that waits inside one stays parked.
   */
  void abandon() {
    if (mayUnwind) {
      abandoned = true;
      bodysTurn.release();
    }
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> RuntimeException unchecked(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
