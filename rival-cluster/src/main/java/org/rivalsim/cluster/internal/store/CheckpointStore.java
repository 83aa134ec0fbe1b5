package org.rivalsim.cluster.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.platform.DirectoryLock;
import org.slf4j.LoggerFactory;

/**
 * A directory of numbered checkpoints, which one run at a time may hold. A checkpoint gets its name
 * only once it is whole and on the disk, and the last two good ones are kept. So is the last one
 * that is pinned.
 */
public final class CheckpointStore implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("checkpoint-\\d{8,18}\\.rival");

  private static final String LOCK = "lock";

  private final Path directory;
  private final DirectoryLock lock;
  private final UnaryOperator<OutputStream> disk;
  private @Nullable Path lastGood;
  private @Nullable Path pinned;

  /** Opens the directory, making it if need be. */
  public CheckpointStore(Path directory) {
    this(directory, UnaryOperator.identity());
  }

  CheckpointStore(Path directory, UnaryOperator<OutputStream> disk) {
    this.directory = directory;
    this.disk = disk;
    try {
      Files.createDirectories(directory);
      lock =
          new DirectoryLock(
              directory, LOCK, "Another run is using the checkpoints in " + directory);
    } catch (IOException failed) {
      throw new InputException(
          "Cannot keep checkpoints in " + directory + ": " + FileErrors.reason(failed));
    }
  }

  /** Whether the directory exists and has a checkpoint, be it good or damaged. */
  public static boolean holdsAny(Path directory) {
    return Files.isDirectory(directory) && !newestFirst(directory).isEmpty();
  }

  public boolean isEmpty() {
    return newestFirst(directory).isEmpty();
  }

  /** Begins a checkpoint, in a directory made anew if it was removed. Only one may be open. */
  public Draft begin() throws IOException {
    lock.renew();
    return new Draft();
  }

  /** A checkpoint that is being written. Unless it is committed, the others stay as they are. */
  public final class Draft implements AutoCloseable {
    private final Path partial = directory.resolve("checkpoint.partial");
    private final FileChannel channel;
    private final CheckpointFile.Writer writer;
    private boolean pins;

    private Draft() throws IOException {
      channel =
          FileChannel.open(
              partial,
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              StandardOpenOption.TRUNCATE_EXISTING);
      writer = new CheckpointFile.Writer(disk.apply(Channels.newOutputStream(channel)));
    }

    public void add(byte[] part) throws IOException {
      writer.add(part);
    }

    /** Has the checkpoint kept, once committed, until another is pinned. */
    public void pin() {
      pins = true;
    }

    public Path commit() throws IOException {
      writer.finish();
      channel.force(true);
      channel.close();
      List<Path> earlier = newestFirst(directory);
      long number = earlier.isEmpty() ? 1 : numberOf(earlier.get(0)) + 1;
      Path file = directory.resolve(String.format(Locale.ROOT, "checkpoint-%08d.rival", number));
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      sync(directory);
      pinned = pins ? file : pinned;
      for (Path old : earlier) {
        if (lastGood != null && !old.equals(lastGood) && !old.equals(pinned)) {
          Files.deleteIfExists(old);
        }
      }
      lastGood = file;
      return file;
    }

    @Override
    public void close() throws IOException {
      channel.close();
      Files.deleteIfExists(partial);
    }
  }

  /** The newest good checkpoint. Each newer one is reported to {@code refusals}. */
  public CheckpointFile load(Consumer<String> refusals) {
    CheckpointFile loaded = newest(directory, refusals);
    lastGood = loaded.path();
    return loaded;
  }

  /** Pins a checkpoint that has been loaded, or else the newest good one before it that passes. */
  public Optional<CheckpointFile> pin(CheckpointFile loaded, Predicate<CheckpointFile> test) {
    for (Path path : newestFirst(directory)) {
      try {
        CheckpointFile file = path.equals(loaded.path()) ? loaded : new CheckpointFile(path);
        if (test.test(file)) {
          pinned = path;
          return Optional.of(file);
        }
      } catch (IOException damaged) {
        LoggerFactory.getLogger(CheckpointStore.class).debug("{} is not pinned", path);
      }
    }
    return Optional.empty();
  }

  /** As {@link #load}, without holding the directory. */
  public static CheckpointFile newest(Path directory, Consumer<String> refusals) {
    List<String> refused = new ArrayList<>();
    for (Path file : newestFirst(directory)) {
      try {
        CheckpointFile loaded = new CheckpointFile(file);
        refused.forEach(refusal -> refusals.accept(refusal + " Using " + file.getFileName() + "."));
        return loaded;
      } catch (IOException damaged) {
        refused.add("Checkpoint " + file + " is refused: " + damaged.getMessage() + ".");
      }
    }
    refused.add("There is no usable checkpoint in " + directory + ".");
    throw new InputException(String.join("\n", refused));
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  /** Puts the names of a directory's files on the disk. */
  static void sync(Path directory) {
    try (FileChannel entries = FileChannel.open(directory)) {
      entries.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a directory, and some network file systems cannot force one.
      LoggerFactory.getLogger(CheckpointStore.class)
          .debug("Cannot force {}", directory, unsupported);
    }
  }

  private static List<Path> newestFirst(Path directory) {
    if (!Files.isDirectory(directory)) {
      throw new InputException(directory + " is not a directory of checkpoints");
    }
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> NAME.matcher(file.getFileName().toString()).matches())
          .sorted(Comparator.comparingLong(CheckpointStore::numberOf).reversed())
          .toList();
    } catch (IOException failed) {
      throw new InputException(
          "Cannot list the checkpoints in " + directory + ": " + FileErrors.reason(failed));
    }
  }

  private static long numberOf(Path file) {
    return Long.parseLong(file.getFileName().toString().replaceAll("\\D", ""));
  }
}
