package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.World;
import org.rivalsim.cli.Main;

/** An experiment whose runs are made by {@code rival node} workers. */
class ExperimentNodesTest {
  private static final String STALLS = "rival.test.stalls";

  @TempDir Path directory;

  /** A kiosk that reads a file. In a JVM with the property, its fourth run never ends. */
  record Stalling(int clerks, Path prices) implements Model {
    private static int builds;

    @Override
    public void build(World world) {
      if (Boolean.getBoolean(STALLS) && ++builds == 4) {
        System.out.println("stalled");
        while (true) {
          LockSupport.park();
        }
      }
      var price = new Kiosk.Prices(Long.parseLong(read(prices)), Kiosk.Currency.EURO);
      new Kiosk(clerks, 1.5, List.of(1.0), price, "").build(world);
    }
  }

  @Test
  void oneNodeIsKilledAndOneJoinsLateAndTheFilesAreThoseOfOneJvm() throws Exception {
    Path prices = Files.writeString(directory.resolve("prices.txt"), "3");
    Path out = directory.resolve("out");
    String line =
        "experiment %s --vary clerks=2..3 --replications 10 --until 200 --series 50 --workers 1 --minimize wait.mean --set"
            .formatted(Stalling.class.getName());
    Rival alone = Rival.run(line, "prices=" + prices, "--out", out).succeeded();
    Map<String, String> expected = takeFiles(out);

    String seed = freeAddress();
    // A node at the address of a dead one replaces it, without the seconds that silence takes.
    String worker = "node --seeds " + seed + " --listen " + freeAddress();
    CompletableFuture<Rival> experiment =
        inBackground(
            line,
            "prices=" + prices,
            "--out",
            out,
            "--nodes=3",
            "--dedicated-coordinator",
            "--listen",
            seed);
    Process victim = stallingJvm(worker);
    try {
      assertThat(victim.inputReader().lines().filter("stalled"::equals).findFirst()).isPresent();
      assertDismissedForAnotherInput(seed, prices);
    } finally {
      victim.destroyForcibly().waitFor();
    }
    assertThat(Rival.run(worker).succeeded().out()).contains("The run is done.");

    Rival shared = experiment.join().succeeded();
    assertThat(shared.out()).isEqualTo(alone.out());
    assertThat(takeFiles(out)).containsKeys("report.html", "periods.csv").isEqualTo(expected);
  }

  private static void assertDismissedForAnotherInput(String seed, Path prices) throws IOException {
    Files.writeString(prices, "4");
    Rival refused = Rival.run("node --seeds " + seed);
    Files.writeString(prices, "3");
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("dismissed this node", "input file prices.txt");
  }

  private static CompletableFuture<Rival> inBackground(String line, Object... more) {
    return CompletableFuture.supplyAsync(
        () -> Rival.run(line, more), task -> new Thread(task).start());
  }

  private static Process stallingJvm(String line) throws IOException {
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-D" + STALLS + "=true",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return new ProcessBuilder(Stream.concat(java, Stream.of(line.split(" ", -1))).toList())
        .redirectErrorStream(true)
        .start();
  }

  /** Below the ports that the system gives to outgoing connections, which might take it. */
  private static String freeAddress() throws IOException {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_768);
      try (var free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return "127.0.0.1:" + free.getLocalPort();
      } catch (BindException taken) {
        // Another is tried.
      }
    }
  }

  /** Reads and deletes them. */
  private static Map<String, String> takeFiles(Path out) throws IOException {
    var contents = new TreeMap<String, String>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName().toString(), read(file));
        Files.delete(file);
      }
    }
    return contents;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
