package org.rivalsim.examples.phold;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rivalsim.examples.workloads.Laundries;
import org.rivalsim.examples.workloads.Rumour;
import org.rivalsim.examples.workloads.Torus;

/**
 * Times {@code ./rival run} with no flags beside the sequential engine, in turn. Takes the number
 * of repeats, and optionally runs of your own, each a model with its options in one argument. The
 * sequential engine runs without their {@code --nodes}.
 */
final class Defaults {
  private static final String OWN = " --classpath examples-benchmarks/target/test-classes";
  private static final String UNEVEN = " --until 1200" + OWN;
  private static final String LAUNDRIES = Laundries.class.getName() + OWN + " --until ";

  private static final List<String> RUNS =
      List.of(
          LAUNDRIES + 60_000,
          Rumour.class.getName() + OWN + " --until 250",
          Torus.class.getName() + OWN + " --until 20000",
          "traffic",
          "traffic --until 40000",
          "phold --until 2000",
          "phold --set lookahead=0 --until 2400",
          "cqnf --until 30000",
          "sharks --until 6000",
          "tandem --until 800000",
          "diffusion --until 4000",
          "queueing --until 25000000",
          "hospitals --until 100000",
          Uneven.HotSpot.class.getName() + UNEVEN,
          Uneven.OneParent.class.getName() + UNEVEN);

  private record Timing(double seconds, double withStartUp, String json) {}

  private Defaults() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int repeats = args.length > 0 ? Integer.parseInt(args[0]) : 3;
    if (args.length > 1 && args[1].equals("simpy")) {
      compareWithSimPy(repeats, args[2]);
      return;
    }
    System.out.println(
        "sequential  ns an event  speed-up (range)     with start-up  run: the last choice");
    for (String run : args.length > 1 ? List.of(args).subList(1, args.length) : RUNS) {
      double[] seconds = new double[repeats];
      double[] speedUps = new double[repeats];
      double[] whole = new double[repeats];
      String choice = "";
      double events = 0;
      for (int repeat = 0; repeat < repeats; repeat++) {
        Timing sequential = time(run.replaceAll(" --nodes \\d+", "") + " --protocol sequential");
        Timing chosen = time(run);
        if (!field(chosen.json, "digest").equals(field(sequential.json, "digest"))) {
          throw new IllegalStateException("the digests differ for " + run);
        }
        seconds[repeat] = sequential.seconds;
        speedUps[repeat] = sequential.seconds / chosen.seconds;
        whole[repeat] = sequential.withStartUp / chosen.withStartUp;
        choice = field(chosen.json, "engineChoice");
        events = Double.parseDouble(field(chosen.json, "committed"));
      }
      List.of(seconds, speedUps, whole).forEach(Arrays::sort);
      System.out.printf(
          Locale.ROOT,
          "%8.1f s  %11.0f  %.2f (%.2f to %.2f)  %.2f           %s: %s%n",
          seconds[repeats / 2],
          1e9 * seconds[repeats / 2] / events,
          speedUps[repeats / 2],
          speedUps[0],
          speedUps[repeats - 1],
          whole[repeats / 2],
          run,
          choice);
    }
  }

  /** SimPy runs a tenth as long, and the two are compared by the loads that they deliver. */
  private static void compareWithSimPy(int repeats, String python)
      throws IOException, InterruptedException {
    double[] ratios = new double[repeats];
    for (int repeat = 0; repeat < repeats; repeat++) {
      Timing rival = time(LAUNDRIES + 100_000 + " --protocol sequential");
      String turnaround = rival.json.substring(rival.json.indexOf("\"turnaround\""));
      Process simpy =
          new ProcessBuilder(python, "examples-benchmarks/peers/laundries.py", "10000")
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      String[] fields =
          new String(simpy.getInputStream().readAllBytes(), UTF_8).strip().split(" ", -1);
      double own = Double.parseDouble(field(turnaround, "count")) / rival.seconds;
      double theirs = Double.parseDouble(fields[1]) / Double.parseDouble(fields[0]);
      ratios[repeat] = own / theirs;
      System.out.printf(
          Locale.ROOT,
          "loads a second: Rival %.0f, SimPy %.0f; mean turnaround %s and %s%n",
          own,
          theirs,
          field(turnaround, "mean"),
          fields[2]);
    }
    Arrays.sort(ratios);
    System.out.printf(
        Locale.ROOT,
        "Rival is %.1f (%.1f to %.1f) times as fast%n",
        ratios[repeats / 2],
        ratios[0],
        ratios[repeats - 1]);
  }

  private static Timing time(String run) throws IOException, InterruptedException {
    long began = System.nanoTime();
    Process rival =
        new ProcessBuilder(("./rival run " + run + " --json").split(" ", -1))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String json = new String(rival.getInputStream().readAllBytes(), UTF_8);
    if (rival.waitFor() != 0) {
      throw new IllegalStateException("./rival run " + run + " failed");
    }
    double whole = (double) (System.nanoTime() - began) / 1e9;
    return new Timing(Double.parseDouble(field(json, "wallSeconds")), whole, json);
  }

  private static String field(String json, String name) {
    Matcher found = Pattern.compile('"' + name + "\"\\s*:\\s*(\"[^\"]*|[^,}\\s]+)").matcher(json);
    return found.find() ? found.group(1).replace("\"", "") : "";
  }
}
