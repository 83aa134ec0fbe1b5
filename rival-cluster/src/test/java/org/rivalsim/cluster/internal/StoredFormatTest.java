package org.rivalsim.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Simulation;
import org.rivalsim.cluster.ClusterEngine;
import org.rivalsim.cluster.Market;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.parallel.ParallelEngine;

/**
 * Reads a stored checkpoint of version 1. It holds the fields of the engine's cells and statistics,
 * so a change to those needs a new version, or, before a release, -Drival.writeFixture=true.
 */
class StoredFormatTest {
  private static final Path FIXTURE = Path.of("src/test/resources/checkpoint-v1");

  @TempDir Path directory;
  private final Simulation market = Simulation.of(new Market(4, 2)).until(20).output(record -> {});
  private final ClusterEngine engine = ClusterEngine.of(ParallelEngine.create().workers(1));

  @Test
  void versionOneResumesWithTheSequentialDigest() throws IOException {
    Path today = directory.resolve("today");
    market.run(engine.checkpoint(today, 12));
    if (Boolean.getBoolean("rival.writeFixture")) {
      Files.copy(
          CheckpointStore.newest(today, refusal -> {}).file(),
          FIXTURE.resolve("checkpoint-00000001.rival"),
          StandardCopyOption.REPLACE_EXISTING);
    }

    // The checksums of the test classes depend on the compiler, so they are taken from today.
    Checkpoint old = Checkpoint.of(CheckpointStore.newest(FIXTURE, refusal -> {}));
    Checkpoint.Header was = old.header();
    var header =
        new Checkpoint.Header(
            was.terms(),
            Checkpoint.newestIn(today).model(),
            was.time(),
            was.output(),
            was.effort(),
            was.note());
    try (CheckpointStore store = new CheckpointStore(directory)) {
      store.write(new Checkpoint(header, old.outcome(), old.objects()).toParts());
    }

    assertThat(was.time()).isEqualTo(12_000_000_000L);
    assertThat(market.run(engine.resume(directory, 12)).digest()).isEqualTo(market.run().digest());
  }
}
