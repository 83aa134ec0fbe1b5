package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.store.CheckpointFile;
import org.rivalsim.cluster.internal.store.CheckpointStore;
import org.rivalsim.internal.output.Effort;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.output.ObjectReport;
import org.rivalsim.internal.state.Since;

/**
 * A run at a fence, where all is committed and nothing is in transit. It says nothing of lanes or
 * protocols, so any may follow. The parts of its file are the objects, and then the header and the
 * outcome; in format 1 those two come first. The last checkpoint of a finished run has reports for
 * objects: see {@link RunEnd}. Only the header is kept in memory.
 */
public final class Checkpoint {
  private static final int OTHER_PARTS = 2;

  /**
   * What identifies the run, and how far it had come.
   *
   * @param time the fence, in ticks
   * @param note see {@link Setup#note}
   * @param end null unless the run has finished
   * @param outlook null if an earlier release wrote the checkpoint
   */
  @SuppressWarnings("ArrayRecordComponent") // Headers are never compared.
  public record Header(
      Job.Terms terms,
      Fingerprint model,
      long time,
      Sinks.Position output,
      Effort effort,
      byte[] note,
      @Since(3) @Nullable RunEnd end,
      @Since(3) @Nullable Outlook outlook) {

    /** Refuses an end to which the run in a directory cannot go on. */
    public void checkEnd(double until, Path directory) {
      String refusal = outlook == null ? Outlook.EARLIER_RELEASE : outlook.refusal();
      if (until < terms.until()) {
        throw new InputException(
            "The run in %s cannot be resumed to an earlier end: it has %s, and %s was asked for"
                .formatted(
                    directory,
                    Double.isInfinite(terms.until()) ? "none" : text(terms.until()),
                    text(until)));
      } else if (until > terms.until() && refusal != null) {
        throw new InputException(
            "The run in %s cannot go on past its end at %s: %s. Run it again, with the later end and another directory."
                .formatted(directory, text(terms.until()), refusal));
      }
    }

    boolean isClearForLaterEnd() {
      return outlook != null && outlook.isClear();
    }

    private static String text(double time) {
      return BigDecimal.valueOf(time).stripTrailingZeros().toPlainString();
    }
  }

  private final CheckpointFile file;
  private final int headerAt;
  private final Header header;

  /** How many of the file's parts belong to this checkpoint. */
  private final int size;

  // Null unless it has been fitted to a later end.
  private byte @Nullable [] extendedOutcome;
  private @Nullable Extension extension;

  Checkpoint(CheckpointFile file) {
    this(file, file.size());
  }

  private Checkpoint(CheckpointFile file, int size) {
    this.file = file;
    this.size = size;
    headerAt = file.version() == 1 ? 0 : size - OTHER_PARTS;
    header = read(headerAt, Header.class);
  }

  /** This, or for a finished run the checkpoint within it, which it must have. */
  Checkpoint beforeFinishing() {
    return header.end == null ? this : new Checkpoint(file, header.end.objectParts());
  }

  /** Whether a run ended here, which leaves the test of its stop condition to whoever goes on. */
  boolean isAtAnEnd() {
    return size < file.size();
  }

  /** This, fitted to a later end. */
  Checkpoint extended(byte[] outcome, Extension more) {
    Checkpoint fitted = new Checkpoint(file, size);
    fitted.extendedOutcome = outcome;
    fitted.extension = more;
    return fitted;
  }

  Optional<Extension> extension() {
    return Optional.ofNullable(extension);
  }

  /** The header of the newest good checkpoint in a directory. */
  public static Header newestIn(Path directory) {
    return new Checkpoint(CheckpointStore.newest(directory, refusal -> {})).header;
  }

  /** Deletes the results of a finished run, which then resumes from its last checkpoint before. */
  public static void forgetEnd(Path directory) {
    Checkpoint newest = new Checkpoint(CheckpointStore.newest(directory, refusal -> {}));
    try {
      if (newest.header.end != null) {
        Files.delete(newest.file.path());
      }
    } catch (IOException failed) {
      throw new InputException(
          "Cannot delete " + newest.file.path() + ": " + FileErrors.reason(failed));
    }
  }

  CheckpointFile file() {
    return file;
  }

  Header header() {
    return header;
  }

  /** The statistics of objects that have ended, and output that is not yet due. */
  byte[] outcome() {
    return extendedOutcome != null ? extendedOutcome : file.part(headerAt + 1);
  }

  /** Reads each part from the disk as it is asked for. */
  Stream<SavedObjects> objects() {
    return header.end != null
        ? Stream.empty()
        : objectParts().mapToObj(at -> read(at, SavedObjects.class));
  }

  /** Of a finished run. */
  List<ObjectReport> reports(Codec codec) {
    return objectParts()
        .skip(Objects.requireNonNull(header.end).objectParts())
        .mapToObj(at -> codec.decode(file.part(at), RunEnd.Reports.class))
        .flatMap(part -> part.reports().stream())
        .toList();
  }

  /** The numbers of the parts that hold objects or reports. */
  IntStream objectParts() {
    return IntStream.range(0, size).filter(at -> at < headerAt || at >= headerAt + OTHER_PARTS);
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
