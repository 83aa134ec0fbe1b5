package org.rivalsim.dist.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One start of the command: the coordinator and its workers, as seen from outside. */
final class Nodes implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 90;
  private static final long POLL_NANOS = 1_000_000;

  private final Path saved;
  private final Path out;
  private final Path log;
  private final int checkpointsAtStart;
  private final Process coordinator;
  private final Set<ProcessHandle> struck = new HashSet<>();
  private int checkpoints;
  private long lastNews = System.nanoTime();
  private double intervalMillis = 50;

  Nodes(Command command, String layout, Path home, Path log) throws IOException {
    saved = home.resolve("saved");
    out = home.resolve("out");
    this.log = log;
    checkpointsAtStart = newestCheckpoint();
    checkpoints = checkpointsAtStart;
    var options = new ArrayList<>(List.of(layout.split(" ", -1)));
    options.addAll(List.of("--resume", "--checkpoint", saved.toString()));
    options.addAll(List.of("--checkpoint-every", "" + command.workload().checkpointEvery));
    coordinator = command.start(out, log, options);
  }

  /** How many the run has written, in this start and earlier ones. */
  int checkpoints() throws IOException {
    int newest = newestCheckpoint();
    if (newest > checkpoints) {
      long now = System.nanoTime();
      if (checkpoints > checkpointsAtStart) {
        intervalMillis = Math.min(500, (double) (now - lastNews) / 1e6 / (newest - checkpoints));
      }
      checkpoints = newest;
      lastNews = now;
    }
    return checkpoints;
  }

  private int newestCheckpoint() throws IOException {
    if (!Files.isDirectory(saved)) {
      return 0;
    }
    try (Stream<Path> files = Files.list(saved)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".rival"))
          .mapToInt(name -> Integer.parseInt(name.replaceAll("\\D", "")))
          .max()
          .orElse(0);
    }
  }

  /** The time between the last two checkpoints. */
  double intervalMillis() {
    return intervalMillis;
  }

  /** Whether this start has written a checkpoint, which shows that all its nodes are running. */
  boolean hasSaved() throws IOException {
    return checkpoints() > checkpointsAtStart;
  }

  /** The launcher's shell has children too. */
  boolean hasWorker() {
    return workers().stream().anyMatch(child -> child.info().command().orElse("").endsWith("java"));
  }

  boolean writesCheckpoint() {
    return Files.exists(saved.resolve("checkpoint.partial"));
  }

  boolean writesResults() {
    return Files.exists(out.resolve("summary.json"));
  }

  /** Returns false if the coordinator ends first. */
  boolean await(Callable<Boolean> condition) throws Exception {
    while (coordinator.isAlive()) {
      if (condition.call()) {
        return true;
      }
      checkpoints();
      if (System.nanoTime() - lastNews > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
        dumpThreads();
        throw new AssertionError("no checkpoint and no end in " + PATIENCE_SECONDS + " s");
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return false;
  }

  boolean outlasts(double millis) throws InterruptedException {
    return !coordinator.waitFor((long) millis, TimeUnit.MILLISECONDS);
  }

  /** Returns false if none is left. */
  boolean endWorker(int choice, boolean forcibly) {
    List<ProcessHandle> workers = workers();
    if (workers.isEmpty()) {
      return false;
    }
    ProcessHandle victim = workers.get(choice % workers.size());
    struck.add(victim);
    return forcibly ? victim.destroyForcibly() : victim.destroy();
  }

  void killCoordinator() {
    struck.addAll(workers());
    coordinator.destroyForcibly();
  }

  void terminateAll() {
    List<ProcessHandle> workers = workers();
    struck.addAll(workers);
    workers.forEach(ProcessHandle::destroy);
    coordinator.destroy();
  }

  private List<ProcessHandle> workers() {
    return coordinator
        .children()
        .filter(child -> !struck.contains(child))
        .sorted(Comparator.comparingLong(ProcessHandle::pid))
        .toList();
  }

  /** Waits for the end, which must leave no worker behind, and returns the exit status. */
  int requireExit(int... allowed) throws Exception {
    await(() -> false);
    int status = coordinator.exitValue();
    if (IntStream.of(allowed).noneMatch(one -> one == status)) {
      throw new AssertionError("the command ended with status " + status + ": " + lastLine());
    }
    // A run that began afresh would give the right answer too.
    if (checkpointsAtStart > 0 && (status == 0 || hasSaved())) {
      requireSaid("Resuming at time");
    }
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (struck.stream().anyMatch(Nodes::runs)) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("a worker has outlived its coordinator");
      }
      Thread.sleep(10);
    }
    return status;
  }

  /** An orphan that has ended, but that nobody has reaped, counts as alive yet has no command. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  void requireSaid(String text) throws IOException {
    if (!Files.readString(log).contains(text)) {
      throw new AssertionError(log.getFileName() + " lacks '" + text + "'");
    }
  }

  private String lastLine() throws IOException {
    return Files.readString(log).lines().reduce("", (earlier, later) -> later);
  }

  private void dumpThreads() throws IOException, InterruptedException {
    String jstack = Path.of(System.getProperty("java.home"), "bin", "jstack").toString();
    for (ProcessHandle node :
        Stream.concat(Stream.of(coordinator.toHandle()), workers().stream()).toList()) {
      new ProcessBuilder(jstack, "" + node.pid())
          .redirectErrorStream(true)
          .redirectOutput(log.resolveSibling("threads-" + node.pid()).toFile())
          .start()
          .waitFor(10, TimeUnit.SECONDS);
    }
  }

  @Override
  public void close() {
    struck.addAll(workers());
    coordinator.destroyForcibly();
    struck.forEach(ProcessHandle::destroyForcibly);
  }
}
