package org.rivalsim.cluster.internal;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.store.CheckpointFile;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.output.Effort;

/**
 * A run at a fence, where all is committed and nothing is in transit. It says nothing of lanes or
 * protocols, so any may follow. The parts of its file are the objects, and then the header and the
 * outcome; in format 1 those two come first. Only the header is kept in memory.
 */
public final class Checkpoint {
  private static final int OTHER_PARTS = 2;

  /**
   * What identifies the run, and how far it had come.
   *
   * @param time the fence, in ticks
   * @param note see {@link Setup#note}
   */
  @SuppressWarnings("ArrayRecordComponent") // Headers are never compared.
  public record Header(
      Job.Terms terms,
      Fingerprint model,
      long time,
      Sinks.Position output,
      Effort effort,
      byte[] note) {}

  private final CheckpointFile file;
  private final int headerAt;
  private final Header header;

  Checkpoint(CheckpointFile file) {
    this.file = file;
    headerAt = file.version() == 1 ? 0 : file.size() - OTHER_PARTS;
    header = read(headerAt, Header.class);
  }

  /** The header of the newest good checkpoint in a directory. */
  public static Header newestIn(Path directory) {
    return new Checkpoint(CheckpointStore.newest(directory, refusal -> {})).header;
  }

  Header header() {
    return header;
  }

  /** The statistics of objects that have ended, and output that is not yet due. */
  byte[] outcome() {
    return file.part(headerAt + 1);
  }

  /** Reads each part from the disk as it is asked for. */
  Stream<SavedObjects> objects() {
    return IntStream.range(0, file.size())
        .filter(at -> at < headerAt || at >= headerAt + OTHER_PARTS)
        .mapToObj(at -> read(at, SavedObjects.class));
  }

  Optional<String> irreversibleObject() {
    return objects().map(SavedObjects::irreversible).filter(Objects::nonNull).findFirst();
  }

  private <T> T read(int part, Class<T> type) {
    try {
      return Control.CODEC.decode(file.part(part), type);
    } catch (CodecException | IndexOutOfBoundsException unreadable) {
      throw new InputException(
          "Checkpoint " + file.path() + " is refused: it holds " + unreadable.getMessage());
    }
  }
}
