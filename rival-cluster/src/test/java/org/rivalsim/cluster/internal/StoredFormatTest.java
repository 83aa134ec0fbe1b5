package org.rivalsim.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.Simulation;
import org.rivalsim.StopReason;
import org.rivalsim.cluster.ClusterEngine;
import org.rivalsim.cluster.Depot;
import org.rivalsim.cluster.Market;
import org.rivalsim.cluster.internal.store.CheckpointFile;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.parallel.ParallelEngine;

/**
 * Reads a stored checkpoint of each format. They hold the fields of the engine's own state, so a
 * change to those needs a new format. Only an unreleased one may be written again, with
 * -Drival.writeFixture=true.
 */
class StoredFormatTest {
  private static final boolean REWRITE = Boolean.getBoolean("rival.writeFixture");

  @TempDir Path directory;
  private final ClusterEngine engine = ClusterEngine.of(ParallelEngine.create().workers(1));

  @Test
  void versionOneResumesWithTheSequentialDigest() throws IOException {
    resumes(new Market(4, 2), "checkpoint-v1", false);
  }

  @Test
  void versionTwoResumesWithTheSequentialDigest() throws IOException {
    resumes(new Depot(3), "checkpoint-v2", false);
  }

  @Test
  void aRunThatAnEarlierReleaseBeganIsRefusedALaterEnd() throws IOException {
    resumes(new Depot(3), "checkpoint-v2", false);
    Simulation longer = Simulation.of(new Depot(3)).until(30).output(record -> {});

    assertThatThrownBy(() -> longer.run(engine.resume(directory, 12)))
        .hasMessageContaining("past its end at 20: an earlier release of Rival began it");
  }

  @Test
  void versionThreeResumesWithTheSequentialDigest() throws IOException {
    resumes(new Depot(3), "checkpoint-v3", REWRITE);
  }

  @Test
  void versionThreeGivesTheResultOfAFinishedRun() throws IOException {
    Simulation simulation =
        Simulation.of(new Depot(3)).until(20).stopWhen(15, so -> true).keepObjects();
    Path fixture = Path.of("src/test/resources/checkpoint-v3-end");
    simulation.run(engine.checkpoint(directory.resolve("today"), 12));
    copyWithTodaysFingerprint(fixture, REWRITE);

    Result again = simulation.run(engine.resume(directory, 12));

    assertThat(again.digest()).isEqualTo(simulation.run().digest());
    assertThat(again.statistics().toMap()).isEqualTo(simulation.run().statistics().toMap());
    assertThat(again.stopReason()).isEqualTo(StopReason.STOPPED);
  }

  private void resumes(Model model, String name, boolean rewrite) throws IOException {
    Path fixture = Path.of("src/test/resources", name);
    Simulation simulation = Simulation.of(model).until(20).output(record -> {});
    Path today = directory.resolve("today");
    simulation.run(engine.checkpoint(today, 12));
    Checkpoint.forgetEnd(today);
    copyWithTodaysFingerprint(fixture, rewrite);

    assertThat(Checkpoint.newestIn(directory).time()).isEqualTo(12_000_000_000L);
    assertThat(simulation.run(engine.resume(directory, 12)).digest())
        .isEqualTo(simulation.run().digest());
  }

  /** The checksums of the test classes depend on the compiler. */
  private void copyWithTodaysFingerprint(Path fixture, boolean rewrite) throws IOException {
    Path today = directory.resolve("today");
    if (rewrite) {
      Files.copy(
          CheckpointStore.newest(today, refusal -> {}).path(),
          Files.createDirectories(fixture).resolve("checkpoint-00000001.rival"),
          StandardCopyOption.REPLACE_EXISTING);
    }
    CheckpointFile file = CheckpointStore.newest(fixture, refusal -> {});
    Checkpoint old = new Checkpoint(file);
    Checkpoint.Header was = old.header();
    var header =
        new Checkpoint.Header(
            was.terms(),
            Checkpoint.newestIn(today).model(),
            was.time(),
            was.output(),
            was.effort(),
            was.note(),
            was.end(),
            was.outlook());
    try (CheckpointStore store = new CheckpointStore(directory);
        CheckpointWriter writer = new CheckpointWriter(store)) {
      old.objectParts().forEach(at -> writer.add(file.part(at), 0));
      writer.commit(header, old.outcome());
    }
  }
}
