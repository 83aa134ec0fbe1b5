package org.rivalsim.parallel.internal.hosting;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.parallel.internal.control.OutputStage;

/** The thread that writes a run's output, started with the first record. One thread submits. */
final class OutputThread implements OutputStage {
  private static final int MOST_UNWRITTEN = 1 << 15;

  /**
   * Waking the thread takes a core from a lane, so it is done for many records, or now and then.
   */
  private static final int RECORDS_PER_WAKING = 1 << 11;

  private static final long NANOS_PER_WAKING = 10_000_000;

  private final Consumer<Throwable> abort;
  private final java.util.concurrent.Semaphore room =
      new java.util.concurrent.Semaphore(MOST_UNWRITTEN);
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread writer = new Thread(task, "rival-output");
            writer.setDaemon(true);
            return writer;
          });

  private List<Runnable> gathered = new ArrayList<>();
  private int gatheredRecords;
  private long lastWaking = System.nanoTime();
  private volatile boolean writing;
  private volatile boolean closed;
  private volatile @Nullable Throwable fault;

  OutputThread(Consumer<Throwable> abort) {
    this.abort = abort;
  }

  @Override
  public void submit(int records, Runnable task) {
    gathered.add(task);
    gatheredRecords += records + 1;
  }

  @Override
  public void flushIfDue() {
    if (gatheredRecords >= RECORDS_PER_WAKING
        || (gatheredRecords > 0 && System.nanoTime() - lastWaking >= NANOS_PER_WAKING)) {
      List<Runnable> tasks = gathered;
      int permits = Math.min(MOST_UNWRITTEN, gatheredRecords);
      gathered = new ArrayList<>();
      gatheredRecords = 0;
      room.acquireUninterruptibly(permits);
      lastWaking = System.nanoTime();
      try {
        thread.execute(() -> write(tasks, permits));
      } catch (java.util.concurrent.RejectedExecutionException ended) {
        room.release(permits);
      }
    }
  }

  @Override
  public void runAfterAll(Runnable task) {
    room.acquireUninterruptibly(MOST_UNWRITTEN);
    room.release(MOST_UNWRITTEN);
    if (fault != null || closed) {
      throw new SimulationException("The run has ended", fault);
    }
    List<Runnable> tasks = gathered;
    gathered = new ArrayList<>();
    gatheredRecords = 0;
    writing = true;
    try {
      tasks.forEach(Runnable::run);
      task.run();
    } finally {
      writing = false;
    }
  }

  private void write(List<Runnable> tasks, int permits) {
    writing = true;
    try {
      for (int at = 0; at < tasks.size() && fault == null && !closed; at++) {
        tasks.get(at).run();
      }
    } catch (Throwable thrown) {
      abort.accept(thrown);
      fault = thrown;
    } finally {
      writing = false;
      room.release(permits);
    }
  }

  /** Whether a sink or a stop condition is running. */
  boolean isWriting() {
    return writing;
  }

  void close() {
    closed = true;
    thread.shutdown();
  }

  void awaitClosed() {
    room.acquireUninterruptibly(MOST_UNWRITTEN);
    room.release(MOST_UNWRITTEN);
  }
}
