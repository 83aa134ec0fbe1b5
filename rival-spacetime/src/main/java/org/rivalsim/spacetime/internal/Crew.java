package org.rivalsim.spacetime.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A fixed number of threads, the caller's among them, that share out numbered tasks. */
public final class Crew implements AutoCloseable {
  private final int size;
  private final ExecutorService helpers;

  /** Threads start when they are first needed. */
  public Crew(int size) {
    this.size = size;
    this.helpers = Executors.newFixedThreadPool(Math.max(1, size - 1), Crew::daemon);
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "rival-spacetime");
    thread.setDaemon(true);
    return thread;
  }

  /** Returns the number of threads. */
  public int size() {
    return size;
  }

  /**
   * Starts the tasks in order and waits for them. After a failure no more are started, and the
   * failure of the lowest number is thrown: the one that a single thread would have met.
   */
  public void forEach(int tasks, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    ConcurrentSkipListMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    Runnable share =
        () -> {
          for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
            try {
              task.accept(i);
            } catch (RuntimeException | Error e) {
              failures.put(i, e);
              next.set(tasks);
            }
          }
        };
    List<CompletableFuture<Void>> shares = new ArrayList<>();
    for (int helper = 1; helper < Math.min(size, tasks); helper++) {
      shares.add(CompletableFuture.runAsync(share, helpers));
    }
    share.run();
    shares.forEach(CompletableFuture::join);
    if (!failures.isEmpty()) {
      Throwable first = failures.firstEntry().getValue();
      if (first instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) first;
    }
  }

  /** Like {@link #forEach}, and returns what the tasks gave, in their order. */
  public <T> List<T> map(int tasks, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(tasks);
    forEach(tasks, i -> results.set(i, task.apply(i)));
    return IntStream.range(0, tasks).mapToObj(results::get).toList();
  }

  @Override
  public void close() {
    helpers.shutdown();
  }
}
