package org.rivalsim.examples.phold;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Runs Rival, SSJ and the plain loop on the same PHOLD, in turn, each in a JVM of its own. Takes
 * the number of repeats, and optionally the beginning of one workload's title.
 *
 * <p>The variable PHOLD_PEER may name one more program. It gets the arguments of a {@link Trial}
 * after the engine, and prints the same.
 */
final class Comparison {
  private static final String PEER = System.getenv("PHOLD_PEER");

  /** Two sequential runs at once: all that the machine's second core can give at that moment. */
  private static final String TWICE = "sequential twice";

  private record Workload(String title, String arguments, List<String> engines) {}

  private record Timing(long events, double seconds) {}

  private static final List<Workload> WORKLOADS =
      List.of(
          new Workload("short", "1024 16 0 0.1 920", List.of("ssj", "peer", "actors/adaptive")),
          new Workload("long", "1024 16 0 0.1 4600", List.of("fused/adaptive")),
          new Workload("lookahead=0", "1024 16 0 0 1840", List.of("peer", "fused/time-warp")),
          new Workload("work=550", "1024 16 550 0 300", List.of("peer", "fused/adaptive")),
          new Workload("65536x1", "65536 1 0 0.1 120", List.of("peer", "fused/adaptive")),
          new Workload(
              "work=5500", "1024 16 5500 0.1 60", List.of("fused/adaptive", "actors/adaptive")));

  private Comparison() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int repeats = args.length > 0 ? Integer.parseInt(args[0]) : 5;
    System.out.printf(
        "%-12s %-17s %12s  %-21s %s%n",
        "PHOLD", "engine", "events/s", "x plain loop (range)", "x sequential");
    for (Workload workload : WORKLOADS) {
      if (args.length < 2 || workload.title().startsWith(args[1])) {
        compare(workload, repeats);
      }
    }
  }

  private static void compare(Workload workload, int repeats)
      throws IOException, InterruptedException {
    List<String> engines = new ArrayList<>(List.of("plain", "sequential", TWICE));
    engines.addAll(workload.engines());
    engines.removeIf(engine -> engine.equals("peer") && PEER == null);
    double[][] rates = new double[engines.size()][repeats];
    double[][] ratios = new double[engines.size()][repeats];
    double[][] speedUps = new double[engines.size()][repeats];
    long expected = -1;
    for (int repeat = 0; repeat < repeats; repeat++) {
      for (int engine = 0; engine < engines.size(); engine++) {
        Timing timing = time(engines.get(engine), workload);
        expected = expected < 0 ? timing.events() : expected;
        if (timing.events() != expected) {
          throw new IllegalStateException(
              engines.get(engine) + " committed " + timing.events() + " events, not " + expected);
        }
        rates[engine][repeat] = (double) timing.events() / timing.seconds();
      }
      for (int engine = 0; engine < engines.size(); engine++) {
        ratios[engine][repeat] = rates[engine][repeat] / rates[0][repeat];
        speedUps[engine][repeat] = rates[engine][repeat] / rates[1][repeat];
      }
    }
    for (int engine = 0; engine < engines.size(); engine++) {
      Arrays.sort(rates[engine]);
      Arrays.sort(ratios[engine]);
      Arrays.sort(speedUps[engine]);
      System.out.printf(
          Locale.ROOT,
          "%-12s %-17s %,12.0f  %.2f (%.2f to %.2f)   %.2f%n",
          workload.title(),
          engines.get(engine),
          rates[engine][repeats / 2],
          ratios[engine][repeats / 2],
          ratios[engine][0],
          ratios[engine][repeats - 1],
          speedUps[engine][repeats / 2]);
    }
  }

  private static Timing time(String engine, Workload workload)
      throws IOException, InterruptedException {
    if (!engine.equals(TWICE)) {
      return await(fork(engine, workload));
    }
    Process other = fork("sequential", workload);
    Timing one = await(fork("sequential", workload));
    return new Timing(one.events(), 1 / (1 / one.seconds() + 1 / await(other).seconds()));
  }

  /** Every engine gets this JVM's flags. */
  private static Process fork(String engine, Workload workload) throws IOException {
    List<String> command = new ArrayList<>();
    if (engine.equals("peer")) {
      command.add(PEER);
    } else {
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(
          List.of("-cp", System.getProperty("java.class.path"), Trial.class.getName(), engine));
    }
    command.addAll(List.of(workload.arguments().split(" ", -1)));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  private static Timing await(Process trial) throws IOException, InterruptedException {
    String[] printed =
        new String(trial.getInputStream().readAllBytes(), UTF_8).strip().split(" ", 3);
    if (trial.waitFor() != 0) {
      throw new IllegalStateException("a trial failed with status " + trial.exitValue());
    }
    return new Timing(Long.parseLong(printed[0]), Double.parseDouble(printed[1]));
  }
}
