package org.rivalsim.dist.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The program behind {@code rival-dist/soak}. It needs only the JDK, and runs Rival as a user does.
 */
public final class Soak {
  private final String rival;
  private final Path root;
  private final Path work;
  private final Map<Workload, Answer> sequential = new EnumMap<>(Workload.class);

  private Soak(String rival, Path root, Path work) {
    this.rival = rival;
    this.root = root;
    this.work = work;
  }

  /** Takes the command, the checkout, a directory of its own, and then the user's arguments. */
  public static void main(String[] arguments) throws Exception {
    var soak = new Soak(arguments[0], Path.of(arguments[1]), Path.of(arguments[2]));
    List<String> given = List.of(arguments).subList(3, arguments.length);
    if (given.size() > 2 || !given.stream().allMatch(word -> word.matches("[1-9]\\d{0,8}"))) {
      System.err.println("Usage: rival-dist/soak [FIRST-SEED [TRIALS]], both from 1");
      delete(soak.work);
      System.exit(2);
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
    int first = given.isEmpty() ? 1 : Integer.parseInt(given.get(0));
    int trials = given.size() < 2 ? 20 : Integer.parseInt(given.get(1));
    System.exit(soak.run(first, trials) ? 0 : 1);
  }

  private boolean run(int first, int trials) throws Exception {
    long start = System.nanoTime();
    var dealt = new ArrayList<Plan.Blow>();
    var failed = new ArrayList<Integer>();
    for (int seed = first; seed < first + trials; seed++) {
      Plan plan = Plan.of(seed);
      Path directory = work.resolve("seed-" + seed);
      System.out.println("Seed " + seed + ": " + plan.workload());
      try {
        dealt.addAll(
            new Trial(plan, command(plan.workload()), directory).run(expected(plan.workload())));
        delete(directory);
      } catch (AssertionError wrong) {
        System.out.println("  FAILED: " + wrong.getMessage() + ". See " + directory);
        failed.add(seed);
      }
    }
    long workers = count(dealt, Plan.Target.WORKER);
    long coordinators = count(dealt, Plan.Target.COORDINATOR);
    System.out.printf(
        "%d of %d trials gave the sequential digest and files, after %d kills, %d of them of the coordinator, and %d SIGTERMs. %d s.%n",
        trials - failed.size(),
        trials,
        workers + coordinators,
        coordinators,
        dealt.size() - workers - coordinators,
        (System.nanoTime() - start) / 1_000_000_000);
    if (failed.isEmpty()) {
      delete(work);
    } else {
      System.out.println("Failed seeds: " + failed);
    }
    return failed.isEmpty();
  }

  private static long count(List<Plan.Blow> blows, Plan.Target target) {
    return blows.stream().filter(blow -> blow.target() == target).count();
  }

  private Command command(Workload workload) {
    return new Command(rival, root, workload);
  }

  private Answer expected(Workload workload) throws Exception {
    if (!sequential.containsKey(workload)) {
      Path out = work.resolve("sequential-" + workload);
      Path log = work.resolve("sequential-" + workload + ".log");
      if (command(workload).start(out, log, List.of("--protocol", "sequential")).waitFor() != 0) {
        throw new AssertionError("the sequential run failed: " + Files.readString(log));
      }
      sequential.put(workload, new Answer(out));
    }
    return sequential.get(workload);
  }

  static void delete(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
