package org.rivalsim.cluster.internal;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** This node's heap: how full it is, and what to say when it runs out. */
final class Heap {
  private static final int MOST_CAUSES = 16;

  // A heap has run out if it is fuller than this after so many collections in a row.
  private static final double FULL = 0.95;
  private static final int FULL_LOOKS = 10;
  private static final long NANOS_PER_LOOK = 20_000_000;

  private Heap() {}

  /** The bytes in use. They include garbage only where that cannot make the heap look full. */
  static long used() {
    Runtime jvm = Runtime.getRuntime();
    if (jvm.totalMemory() - jvm.freeMemory() > jvm.maxMemory() / 4) {
      System.gc();
    }
    return jvm.totalMemory() - jvm.freeMemory();
  }

  /**
   * Tells once of a heap that stays all but full while the collector runs again and again. The JVM
   * would go on for minutes, and then fail threads at random, with no room left to say why.
   */
  static Thread watch(Consumer<Throwable> faults) {
    OutOfMemoryError full = new OutOfMemoryError("the collector frees next to nothing");
    List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
    Runnable watcher =
        () -> {
          Runtime jvm = Runtime.getRuntime();
          long collections = 0;
          for (int looks = 0; looks < FULL_LOOKS; ) {
            LockSupport.parkNanos(NANOS_PER_LOOK);
            if (Thread.currentThread().isInterrupted()) {
              return;
            }
            long before = collections;
            collections = 0;
            for (int at = 0; at < collectors.size(); at++) {
              collections += collectors.get(at).getCollectionCount();
            }
            boolean isFull =
                (double) (jvm.totalMemory() - jvm.freeMemory()) > FULL * (double) jvm.maxMemory();
            looks = !isFull ? 0 : collections > before ? looks + 1 : looks;
          }
          faults.accept(full);
        };
    Thread thread = new Thread(watcher, "rival-heap");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  static boolean hasRunOut(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .anyMatch(OutOfMemoryError.class::isInstance);
  }

  /** What a node was doing when its heap ran out, and what helps then. */
  enum Use {
    MODEL(
        "as it built the model. Every node holds all names and factories, and whatever build() has made. Make large state in the objects' constructors, or raise -Xmx"),
    OBJECTS(
        "for its share of the objects. Add nodes, or raise -Xmx. Objects are shared out by number and not by size, and a created one stays with its creator if it cannot travel or if a placement is named"),
    RESULTS(
        "for the results, which hold the statistics of all objects of all nodes. Record fewer statistics in each object, or raise -Xmx there");

    private final String advice;

    Use(String advice) {
      this.advice = advice;
    }

    String complaint() {
      return "ran out of memory (" + (Runtime.getRuntime().maxMemory() >> 20) + " MB) " + advice;
    }
  }
}
