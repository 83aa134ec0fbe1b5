package org.rivalsim.examples.queueing;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Locale;
import org.rivalsim.SimulationException;

/**
 * The part of the heap that the jobs of a network may take. A queue that outgrows it fails the run,
 * before the heap runs out.
 *
 * <p>A station that fills the budget alone fails at the same job under every engine. No station
 * knows what the others hold, so one that has more than an equal share also looks at the heap
 * itself. The time of that failure depends on the collector.
 */
public final class HeapBudget {
  /** Read once, since some collectors report more as the heap grows. */
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Past this the collector does little but collect. */
  private static final long USABLE = HEAP / 5 * 4;

  private static final int JOBS_BETWEEN_LOOKS = 16;

  private final long limit;
  private final long share;

  /** For so many stations, beside what the network needs without any job. */
  public HeapBudget(int stations, long fixedBytes) {
    limit = Math.max((USABLE - fixedBytes) / 10 * 9, HEAP / 50);
    // Replications run side by side, one on each core.
    share = limit / stations / Runtime.getRuntime().availableProcessors();
  }

  /** Whether so many bytes leave the collector room to work. */
  public static boolean fits(long bytes) {
    return bytes <= USABLE;
  }

  /** Words for a message: the size of the heap, and how to get one that is twice the need. */
  public static String advice(long neededBytes) {
    return String.format(
        Locale.ROOT,
        "the heap of %,d MB: raise it, as with JAVA_OPTS=-Xmx%dm",
        HEAP >> 20,
        neededBytes >> 19);
  }

  /**
   * Call it whenever a station has one job more.
   *
   * @throws SimulationException if the jobs fill the heap
   */
  public void check(String station, long jobs, long bytes) {
    if (bytes > limit) {
      throw overflow(station, jobs, "They");
    }
    if (bytes > share && jobs % JOBS_BETWEEN_LOOKS == 0 && isHeapFull()) {
      throw overflow(station, jobs, "With those of other stations and runs they");
    }
  }

  private static SimulationException overflow(String station, long jobs, String subject) {
    return new SimulationException(
        String.format(
            Locale.ROOT,
            "station '%s' holds %,d jobs, since more come than it serves. %s fill %s. Or give the"
                + " station more 'servers' or a 'waiting-room', or end the run sooner",
            station,
            jobs,
            subject,
            advice(HEAP)));
  }

  private static boolean isHeapFull() {
    Runtime jvm = Runtime.getRuntime();
    if (jvm.totalMemory() - jvm.freeMemory() < HEAP / 5 * 3 || !isOldGenerationFull()) {
      return false;
    }
    System.gc(); // Some of it may be garbage, such as that of an earlier run.
    return isOldGenerationFull();
  }

  /** Under some collectors it is a fixed part of the heap. Once it is full, each pause is long. */
  private static boolean isOldGenerationFull() {
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      // Only the pools for what lives long have thresholds.
      if (pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported()) {
        MemoryUsage usage = pool.getUsage();
        long most = usage.getMax() > 0 ? Math.min(USABLE, usage.getMax() / 100 * 97) : USABLE;
        if (usage.getUsed() > most) {
          return true;
        }
      }
    }
    return false;
  }
}
