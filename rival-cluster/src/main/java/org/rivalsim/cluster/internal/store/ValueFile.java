package org.rivalsim.cluster.internal.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.output.ValueLog;
import org.rivalsim.internal.state.StableHash;
import org.rivalsim.internal.stats.LoggedRecorder;
import org.slf4j.LoggerFactory;

/**
 * A run's {@link ValueLog}, beside its checkpoints. It only grows, and each checkpoint has a {@link
 * Mark} of how far it counts on the file. An entry is its length, its kind and its fields.
 *
 * <p>The answer is never at stake, so a file that fails or is full takes no more and says why.
 */
public final class ValueFile implements ValueLog, AutoCloseable {
  private static final String NAME = "statistics.log";
  private static final int BUFFER_BYTES = 1 << 16;

  /** A longer entry is taken for damage, rather than given room. */
  private static final long MOST_ENTRY_BYTES = Runtime.getRuntime().maxMemory() / 8;

  /** The file may grow by this share of the disk's free space. */
  private static final int DISK_SHARE = 10;

  private static final byte VALUES = 0;
  private static final byte ENDED = 1;
  private static final byte CHECKED = 2;

  /** The first bytes of the file. */
  public record Mark(long length, long checksum) {
    public static final Mark START = new Mark(0, 0);

    private Mark after(byte[] entry) {
      CRC32 crc = new CRC32();
      crc.update(entry);
      return new Mark(
          length + Integer.BYTES + entry.length, StableHash.combine(checksum, crc.getValue()));
    }
  }

  private final Path path;
  private long limit;
  private Mark mark;
  private @Nullable FileChannel channel;
  private @Nullable DataOutputStream out;
  private @Nullable String failure;

  /** Goes on after a mark. What follows the mark is dropped when the first entry comes. */
  public ValueFile(Path directory, Mark from, long mostBytes) {
    path = directory.resolve(NAME);
    mark = from;
    limit = mostBytes;
  }

  /** Whether the file in a directory is still as it was up to a mark. */
  public static boolean holds(Path directory, Mark mark) {
    try {
      return read(directory, mark, entry -> {}).equals(mark);
    } catch (IOException damaged) {
      return false;
    }
  }

  /** Tells a listener all up to a mark that the file {@link #holds}. */
  public static void replay(Path directory, Mark mark, ValueLog listener) throws IOException {
    read(directory, mark, entry -> tell(ByteBuffer.wrap(entry), listener));
  }

  @Override
  public void values(LoggedRecorder.Chunk chunk) {
    append(
        entry(VALUES, chunk.object(), Integer.BYTES + Long.BYTES + chunk.bytes().length)
            .putInt(chunk.home())
            .putLong(chunk.offset())
            .put(chunk.bytes()));
  }

  @Override
  public void ended(long object, long tick) {
    append(entry(ENDED, object, Long.BYTES).putLong(tick));
  }

  @Override
  public void checked(long tick, long[] created) {
    ByteBuffer entry = entry(CHECKED, tick, Long.BYTES * created.length);
    entry.asLongBuffer().put(created);
    append(entry);
  }

  /** Puts all entries on the disk, and says where they end. */
  public Mark sync() {
    try {
      if (failure == null && out != null && channel != null) {
        out.flush();
        channel.force(false);
      }
    } catch (IOException failed) {
      fail(failed);
    }
    return mark;
  }

  /** Why the file lacks entries; null if it has all. */
  public @Nullable String failure() {
    return failure;
  }

  /** Entries since the last {@link #sync} may be lost. */
  @Override
  public void close() {
    failure = failure != null ? failure : NAME + " was closed";
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException failed) {
      LoggerFactory.getLogger(ValueFile.class).debug("Cannot close {}", path, failed);
    }
  }

  private static ByteBuffer entry(byte kind, long subject, int moreBytes) {
    return ByteBuffer.allocate(1 + Long.BYTES + moreBytes).put(kind).putLong(subject);
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each entry is allocated, and has its whole array.
  private void append(ByteBuffer entry) {
    if (failure != null) {
      return;
    }
    try {
      DataOutputStream file = out != null ? out : open();
      Mark next = mark.after(entry.array());
      if (next.length > limit) {
        failure = NAME + " had reached its limit of " + (limit >> 20) + " MB";
        return;
      }
      file.writeInt(entry.capacity());
      file.write(entry.array());
      mark = next;
    } catch (IOException failed) {
      fail(failed);
    }
  }

  private DataOutputStream open() throws IOException {
    FileChannel opened =
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    channel = opened;
    if (opened.size() < mark.length) {
      throw new IOException("it has been cut short");
    }
    opened.truncate(mark.length).position(mark.length);
    long free = path.toFile().getUsableSpace(); // 0 if the system does not say.
    limit = free == 0 ? limit : Math.min(limit, mark.length + free / DISK_SHARE);
    out =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(opened), BUFFER_BYTES));
    return out;
  }

  private void fail(IOException cause) {
    failure = NAME + " could not be written (" + FileErrors.reason(cause) + ")";
  }

  private static Mark read(Path directory, Mark end, Consumer<byte[]> entries) throws IOException {
    Mark read = Mark.START;
    if (end.length == 0) {
      return read;
    }
    try (var in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(directory.resolve(NAME)), BUFFER_BYTES))) {
      while (read.length < end.length) {
        int length = in.readInt();
        if (length <= 0 || length > Math.min(end.length - read.length, MOST_ENTRY_BYTES)) {
          throw new IOException("it has been altered");
        }
        byte[] entry = new byte[length];
        in.readFully(entry);
        entries.accept(entry);
        read = read.after(entry);
      }
    }
    return read;
  }

  private static void tell(ByteBuffer entry, ValueLog listener) {
    byte kind = entry.get();
    long subject = entry.getLong();
    if (kind == VALUES) {
      int home = entry.getInt();
      long offset = entry.getLong();
      byte[] bytes = new byte[entry.remaining()];
      entry.get(bytes);
      listener.values(new LoggedRecorder.Chunk(subject, home, offset, bytes));
    } else if (kind == ENDED) {
      listener.ended(subject, entry.getLong());
    } else {
      long[] created = new long[entry.remaining() / Long.BYTES];
      entry.asLongBuffer().get(created);
      listener.checked(subject, created);
    }
  }
}
