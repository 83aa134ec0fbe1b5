package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.cli.Main;
import org.rivalsim.cluster.internal.Checkpoint;
import org.rivalsim.cluster.internal.store.CheckpointStore;

/** SIGTERM stands for Ctrl-C too, which a build that runs in the background inherits as ignored. */
@DisabledOnOs(OS.WINDOWS)
class SignalTest {
  @TempDir Path directory;
  private Process run;

  @AfterEach
  void end() throws InterruptedException {
    run.destroyForcibly().waitFor();
  }

  @Test
  void aSignalToAllNodesSavesTheRunAndSaysHowToGoOn() throws Exception {
    Path saved = directory.resolve("it's $saved");
    start(
        "run phold --set objects=16 --until 1e9 --checkpoint-every 50 --nodes 2 --checkpoint",
        saved);
    awaitThat(
        () ->
            CheckpointStore.holdsAny(saved)
                && !Files.exists(saved.resolve("checkpoint-00000001.rival")));
    List<ProcessHandle> workers = run.children().toList();
    assertThat(workers).hasSize(1);

    workers.forEach(ProcessHandle::destroy);
    run.destroy();

    assertThat(run.waitFor()).as(log()).isEqualTo(143);
    var said =
        Pattern.compile("Saved a checkpoint at time (\\S+)\\. To go on: (.*)").matcher(log());
    assertThat(said.find()).as(log()).isTrue();
    assertThat(Checkpoint.newestIn(saved).time())
        .isEqualTo(Math.round(Double.parseDouble(said.group(1)) * 1e9));
    assertThat(said.group(2))
        .startsWith("rival run phold")
        .endsWith("--nodes 2 --checkpoint '" + directory + "/it'\\''s $saved' --resume");
    assertThat(log()).doesNotContain("was lost");
    assertThat(workers).noneMatch(ProcessHandle::isAlive);
  }

  @Test
  void aSecondSignalEndsARunThatCannotHalt() throws Exception {
    start("run " + Stuck.class.getName() + " --until 9 --checkpoint", directory.resolve("saved"));
    awaitThat(() -> log().contains("stuck"));
    run.destroy();
    awaitThat(() -> log().contains("Saving a checkpoint"));

    // One that follows at once counts as the first.
    while (run.isAlive()) {
      run.destroy();
      Thread.sleep(100);
    }

    assertThat(run.exitValue()).isEqualTo(143);
    assertThat(log()).doesNotContain("Saved");
  }

  record Stuck() implements Model {
    @Override
    public void build(World world) {
      world.add("sleeper", Sleeper::new);
    }
  }

  static final class Sleeper extends SimulationObject<String> {
    @Override
    protected void start() {
      send(self(), "sleep", 1);
    }

    @Override
    protected void receive(String message) {
      System.out.println("stuck");
      while (true) {
        LockSupport.park();
      }
    }
  }

  private void start(String line, Path saved) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.add(Main.class.getName());
    command.addAll(List.of(line.split(" ", -1)));
    command.add(saved.toString());
    run =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("log").toFile())
            .start();
  }

  private void awaitThat(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      assertThat(run.isAlive()).as(log()).isTrue();
      Thread.sleep(10);
    }
  }

  private String log() throws IOException {
    return Files.readString(directory.resolve("log"));
  }
}
