package org.rivalsim.examples.phold;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Times {@code ./rival run} with no flags beside the sequential engine, in turn. Takes the number
 * of repeats, and optionally runs of your own, each a model with its options in one argument.
 */
final class Defaults {
  private static final String UNEVEN =
      " --until 1200 --classpath examples-benchmarks/target/test-classes";

  private static final List<String> RUNS =
      List.of(
          "traffic",
          "traffic --until 40000",
          "phold --until 3000",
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
    System.out.println("sequential  speed-up (range)     with start-up  run: the last choice");
    for (String run : args.length > 1 ? List.of(args).subList(1, args.length) : RUNS) {
      double[] seconds = new double[repeats];
      double[] speedUps = new double[repeats];
      double[] whole = new double[repeats];
      String choice = "";
      for (int repeat = 0; repeat < repeats; repeat++) {
        Timing sequential = time(run + " --protocol sequential");
        Timing chosen = time(run);
        if (!field(chosen.json, "digest").equals(field(sequential.json, "digest"))) {
          throw new IllegalStateException("the digests differ for " + run);
        }
        seconds[repeat] = sequential.seconds;
        speedUps[repeat] = sequential.seconds / chosen.seconds;
        whole[repeat] = sequential.withStartUp / chosen.withStartUp;
        choice = field(chosen.json, "engineChoice");
      }
      List.of(seconds, speedUps, whole).forEach(Arrays::sort);
      System.out.printf(
          Locale.ROOT,
          "%8.1f s  %.2f (%.2f to %.2f)  %.2f           %s: %s%n",
          seconds[repeats / 2],
          speedUps[repeats / 2],
          speedUps[0],
          speedUps[repeats - 1],
          whole[repeats / 2],
          run,
          choice);
    }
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
