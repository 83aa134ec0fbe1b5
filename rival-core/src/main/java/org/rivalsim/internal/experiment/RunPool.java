package org.rivalsim.internal.experiment;

import java.util.Objects;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.rivalsim.SimulationException;

/** Runs that take place side by side. Closing it interrupts those that have not finished. */
public final class RunPool<T> implements AutoCloseable {
  private final int size;
  private final ExecutorService threads;
  private final CompletionService<T> finished;

  public RunPool(int size) {
    this.size = size;
    threads = Executors.newFixedThreadPool(size);
    finished = new ExecutorCompletionService<>(threads);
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
