package org.rivalsim.cluster.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointStoreTest {
  @TempDir Path directory;
  private final List<String> refusals = new ArrayList<>();

  private static Path write(CheckpointStore store, String text) throws IOException {
    try (CheckpointStore.Draft draft = store.begin()) {
      draft.add(text.getBytes(StandardCharsets.UTF_8));
      draft.add(new byte[0]);
      return draft.commit();
    }
  }

  private String newest() {
    return new String(
        CheckpointStore.newest(directory, refusals::add).part(0), StandardCharsets.UTF_8);
  }

  @Test
  void keepsTheLastTwo() throws IOException {
    try (CheckpointStore store = new CheckpointStore(directory)) {
      for (String text : List.of("a", "b", "c", "d")) {
        write(store, text);
      }
    }
    assertThat(newest()).isEqualTo("d");
    assertThat(directory.toFile().list())
        .containsExactlyInAnyOrder(
            "lock", "checkpoint-00000003.rival", "checkpoint-00000004.rival");
  }

  @Test
  void aDirectoryThatIsRemovedIsMadeAndHeldAgain() throws IOException {
    try (CheckpointStore store = new CheckpointStore(directory)) {
      Files.delete(write(store, "a"));
      Files.delete(directory.resolve("lock"));
      Files.delete(directory);

      write(store, "b");

      assertThat(newest()).isEqualTo("b");
      assertThatThrownBy(() -> new CheckpointStore(directory)).hasMessageContaining("Another run");
    }
  }

  @Test
  void anyCutOrAlteredByteIsRefusedByNameAndThePreviousOneUsed() throws IOException {
    Path file;
    try (CheckpointStore store = new CheckpointStore(directory)) {
      write(store, "previous");
      file = write(store, "latest");
    }
    byte[] good = Files.readAllBytes(file);
    for (int at = 0; at < good.length; at++) {
      byte[] altered = good.clone();
      altered[at] ^= (byte) 0x81;
      for (byte[] bad :
          List.of(altered, Arrays.copyOf(good, at), Arrays.copyOf(good, good.length + 1))) {
        Files.write(file, bad);
        refusals.clear();
        assertThat(newest()).isEqualTo("previous");
        assertThat(refusals).singleElement().asString().contains(file + " is refused");
      }
    }
  }

  @Test
  void aFullDiskLeavesThePreviousOneWhole() throws IOException {
    AtomicInteger room = new AtomicInteger(100);
    UnaryOperator<OutputStream> disk =
        file ->
            new java.io.FilterOutputStream(file) {
              @Override
              public void write(int value) throws IOException {
                if (room.decrementAndGet() < 0) {
                  throw new IOException("No space left on device");
                }
                super.write(value);
              }
            };
    try (CheckpointStore store = new CheckpointStore(directory, disk)) {
      write(store, "previous");
      assertThatThrownBy(() -> write(store, "latest")).hasMessageContaining("No space");
    }
    assertThat(newest()).isEqualTo("previous");
    assertThat(directory.toFile().list())
        .containsExactlyInAnyOrder("lock", "checkpoint-00000001.rival");
  }

  @Test
  void oneRunAtATimeHoldsTheDirectory() {
    try (CheckpointStore store = new CheckpointStore(directory)) {
      assertThat(store.isEmpty()).isTrue();
      assertThatThrownBy(() -> new CheckpointStore(directory)).hasMessageContaining("Another run");
    }
  }
}
