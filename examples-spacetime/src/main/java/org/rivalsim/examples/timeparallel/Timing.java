package org.rivalsim.examples.timeparallel;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * An answer and the time it took.
 *
 * @param cpuSeconds of the whole process, or NaN where the system does not tell
 */
record Timing<A>(A answer, double wallSeconds, double cpuSeconds) {
  static <A> Timing<A> of(Supplier<A> work) {
    double cpuBefore = processCpuSeconds();
    long before = System.nanoTime();
    A answer = work.get();
    double wall = (System.nanoTime() - before) / 1e9;
    return new Timing<>(answer, wall, Math.rint((processCpuSeconds() - cpuBefore) * 1e3) / 1e3);
  }

  /** Returns the first answer with the median times. */
  static <A> Timing<A> median(List<Timing<A>> runs) {
    return new Timing<>(
        runs.get(0).answer, median(runs, Timing::wallSeconds), median(runs, Timing::cpuSeconds));
  }

  private static <A> double median(List<Timing<A>> runs, ToDoubleFunction<Timing<A>> seconds) {
    double[] sorted = runs.stream().mapToDouble(seconds).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static double processCpuSeconds() {
    return ProcessHandle.current()
        .info()
        .totalCpuDuration()
        .map(used -> used.toNanos() / 1e9)
        .orElse(Double.NaN);
  }
}
