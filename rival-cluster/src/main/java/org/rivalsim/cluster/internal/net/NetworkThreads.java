package org.rivalsim.cluster.internal.net;

import java.lang.Thread.UncaughtExceptionHandler;
import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.parallel.internal.hosting.Sockets;
import org.slf4j.LoggerFactory;

/**
 * The threads of all of a node's dispatchers.
 *
 * <p>A frame passes a dozen of Pekko's actors on each side of a socket, and waking a thread for
 * each costs far more than their work. So a thread that hands a task on wakes nobody, and runs that
 * task next. A lane carries its frame to the socket itself, and polls the sockets for the frames of
 * others. Idle threads look now and then for what a slow task has left waiting, so that heartbeats
 * cannot starve.
 */
final class NetworkThreads implements Executor, Sockets {
  private static final long LOOK_MILLIS = 50;
  private static final int LOOKS_BEFORE_ENDING = 100;

  /** More tasks than one frame causes at a time are worth another thread. */
  private static final int BACKLOG = 6;

  /** A lane leaves the tasks after so many to others. */
  private static final int MOST_CARRIED = 48;

  /** A task that waits for the sockets, and so comes after all others. */
  record Selection(Runnable task) implements Runnable {
    @Override
    public void run() {
      task.run();
    }
  }

  private final int mostThreads = Math.min(16, 4 + Runtime.getRuntime().availableProcessors() / 2);
  final UncaughtExceptionHandler handler;

  /** Whether the current thread will look for the next task by itself. */
  private final ThreadLocal<boolean[]> carries = ThreadLocal.withInitial(() -> new boolean[1]);

  // Guarded by this.
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();
  private final ArrayDeque<Runnable> selections = new ArrayDeque<>();
  private int threads;
  private int idle;
  private int lanesAway;
  private long polled = System.nanoTime() - LOOK_MILLIS * 1_000_000;

  /** Pekko's own threads would tell no one the cause of a fatal error. These tell {@code fatal}. */
  NetworkThreads(Consumer<Throwable> fatal) {
    handler =
        (thread, cause) -> {
          if (cause instanceof Error) {
            fatal.accept(cause);
          } else {
            LoggerFactory.getLogger(NetworkThreads.class).debug("A task of Pekko's failed", cause);
          }
        };
  }

  @Override
  public void execute(Runnable task) {
    boolean carried = carries.get()[0];
    synchronized (this) {
      (task instanceof Selection ? selections : tasks).addLast(task);
      if (carried ? tasks.size() > BACKLOG : hasWork()) {
        wakeOne();
      }
    }
  }

  /**
   * Runs a task, and those that follow from it, on the caller's thread, which must hold no lock.
   */
  void carry(Runnable first) {
    boolean[] flag = carries.get();
    boolean before = flag[0];
    flag[0] = true;
    try {
      first.run();
      Runnable next;
      for (int left = MOST_CARRIED; !before && left > 0 && (next = nextTask()) != null; left--) {
        run(next);
      }
    } finally {
      flag[0] = before;
      if (!before) {
        leaveTheRest();
      }
    }
  }

  @Override
  public void poll() {
    Runnable selection = takeSelection();
    if (selection != null) {
      carry(
          () -> {
            Thread.currentThread()
                .interrupt(); // A selector does not wait on an interrupted thread.
            run(selection);
            Thread.interrupted();
          });
    }
  }

  private synchronized @Nullable Runnable takeSelection() {
    polled = System.nanoTime();
    return lanesAway == 0 ? selections.pollFirst() : null;
  }

  @Override
  public void whileAway(Runnable waiting) {
    addLanesAway(1);
    try {
      waiting.run();
    } finally {
      addLanesAway(-1);
    }
  }

  private synchronized void addLanesAway(int change) {
    lanesAway += change;
    leaveTheRest();
  }

  /** The sockets are left to the lanes while all are awake and some lane polls. */
  private boolean hasWork() {
    return !tasks.isEmpty()
        || (!selections.isEmpty()
            && (lanesAway > 0 || System.nanoTime() - polled >= LOOK_MILLIS * 1_000_000));
  }

  private synchronized @Nullable Runnable nextTask() {
    return tasks.pollFirst();
  }

  private synchronized void leaveTheRest() {
    if (hasWork()) {
      wakeOne();
    }
  }

  private void wakeOne() {
    if (idle > 0) {
      notify();
    } else {
      addThread();
    }
  }

  private void addThread() {
    if (threads < mostThreads) {
      threads++;
      idle++;
      Thread thread = new Thread(this::work, "rival-network");
      thread.setDaemon(true);
      thread.setContextClassLoader(NetworkThreads.class.getClassLoader());
      thread.start();
    }
  }

  private void work() {
    carries.get()[0] = true;
    for (Runnable task = take(false); task != null; task = take(true)) {
      run(task);
    }
  }

  private void run(Runnable task) {
    try {
      task.run();
    } catch (Throwable thrown) {
      handler.uncaughtException(Thread.currentThread(), thrown);
    }
  }

  /** Null once all threads have been idle for long, as they are when the node has stopped. */
  private synchronized @Nullable Runnable take(boolean wasBusy) {
    idle += wasBusy ? 1 : 0;
    for (int looks = 0; !hasWork(); ) {
      looks = idle == threads && selections.isEmpty() ? looks + 1 : 0;
      if (looks > LOOKS_BEFORE_ENDING) {
        idle--;
        threads--;
        return null;
      }
      try {
        wait(LOOK_MILLIS);
      } catch (InterruptedException fromATask) {
        looks = 0; // Nobody else knows these threads, so the flag is left over from a task.
      }
    }
    idle--;
    Runnable task = tasks.isEmpty() ? selections.removeFirst() : tasks.removeFirst();
    if (idle == 0) {
      addThread();
    }
    return task;
  }
}
