package org.rivalsim.internal.experiment;

import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import org.rivalsim.SimulationException;

/** Runs that take place side by side. Closing it interrupts those that have not finished. */
public final class RunPool<T> implements AutoCloseable {
  private final int size;
  private final ExecutorService threads;
  private final BlockingQueue<Future<T>> outcomes = new LinkedBlockingQueue<>();
  private final CompletionService<T> finished;

  /** Makes so many runs at a time. The others wait. */
  public RunPool(int size) {
    this(size, Executors.newFixedThreadPool(size));
  }

  private RunPool(int size, ExecutorService threads) {
    this.size = size;
    this.threads = threads;
    finished = new ExecutorCompletionService<>(threads, outcomes);
  }

  /** Starts each run at once. At most {@code inThisJvm} of them use this JVM's heap. */
  static <T> RunPool<T> unbounded(int inThisJvm) {
    return new RunPool<>(inThisJvm, Executors.newCachedThreadPool());
  }

  /** Hands {@link #next} an outcome that is not a run's. Any thread may call it, at any time. */
  void post(CompletableFuture<T> outcome) {
    outcomes.add(outcome);
  }

  public void start(Supplier<T> run) {
    var unused = finished.submit(run::get);
  }

  /** Waits for the next run to finish, and returns what it gave or throws what it threw. */
  public T next() {
    try {
      return finished.take().get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof OutOfMemoryError && size > 1) {
        throw new SimulationException(
            "the heap is too small for these runs, %d at a time. Run fewer at a time, as with --workers 1, or raise -Xmx (in JAVA_OPTS for the command)"
                .formatted(size));
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SimulationException("the runs were interrupted");
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
