package org.rivalsim.internal.debug;

import java.util.IdentityHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one run's processes. The engine's thread and these take turns, so they share the
 * model without locks. They are kept here because a thread can be no part of an object's state.
 */
public final class Coroutines implements AutoCloseable {
  /** For the whole JVM. Some systems allow a program little more. */
  private static final Semaphore FREE_THREADS = new Semaphore(4_000);

  private final Semaphore free;
  private final IdentityHashMap<Object, Coroutine> byOwner = new IdentityHashMap<>();

  // Threads are used again, since a debugger is told of each one that starts or ends.
  private final ExecutorService pool = Executors.newCachedThreadPool(Coroutines::daemon);

  Coroutines() {
    this(FREE_THREADS);
  }

  /** Takes a permit for each thread that is in use. */
  public Coroutines(Semaphore free) {
    this.free = free;
  }

  /** Sets a thread aside for a body, which starts at the first resume. Null if there is none. */
  public @Nullable Coroutine add(Object owner, String threadName, Runnable body) {
    if (free.tryAcquire()) {
      Coroutine coroutine = new Coroutine(body, () -> byOwner.remove(owner));
      try {
        pool.execute(() -> serve(coroutine, threadName));
        byOwner.put(owner, coroutine);
        return coroutine;
      } catch (OutOfMemoryError noMoreThreads) {
        free.release();
      }
    }
    Debugger.sayOnce(
        "No more processes can have a thread (the most is 4,000), so breakpoints do not fire in"
            + " those that start while none is free. Debug a smaller model.");
    return null;
  }

  /** Null if the owner was given no thread, or its body has ended. */
  public @Nullable Coroutine of(Object owner) {
    return byOwner.get(owner);
  }

  private void serve(Coroutine coroutine, String threadName) {
    Thread.currentThread().setName(threadName);
    try {
      coroutine.run();
    } finally {
      Thread.currentThread().setName("rival-idle");
      free.release();
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void close() {
    byOwner.values().forEach(Coroutine::abandon);
    byOwner.clear();
    pool.shutdown();
  }
}
