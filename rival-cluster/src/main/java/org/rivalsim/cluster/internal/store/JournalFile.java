package org.rivalsim.cluster.internal.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * The file of inputs beside a run's checkpoints. It has a header of "RIVALINP", the version, a mark
 * and a checksum, and then records. A record is its length, the checksum of that length, its bytes
 * and their checksum. Numbers are big-endian, and checksums are CRC-32C. All that a method writes
 * is on the disk when the method returns.
 */
public final class JournalFile {
  public static final String NAME = "inputs.journal";
  private static final long MAGIC = 0x524956414c494e50L;
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 24;
  private static final int FRAME_BYTES = 12;

  /** What a file holds. The mark is a number that is overwritten in place. */
  public record Content(long mark, List<byte[]> records) {}

  private final Path directory;
  private final Path file;

  /** Up to the end of the last whole record; 0 while there is no file. */
  private long length;

  public JournalFile(Path directory) {
    this.directory = directory;
    file = directory.resolve(NAME);
  }

  public Path path() {
    return file;
  }

  /** Reads all but a last record that a crash has torn, and refuses any other damage. */
  public Content read() throws IOException {
    List<byte[]> records = new ArrayList<>();
    if (!Files.exists(file)) {
      return new Content(0, records);
    }
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
    if (in.limit() < HEADER_BYTES || in.getLong(0) != MAGIC) {
      throw new IOException("it is no journal of inputs");
    } else if (in.getInt(Long.BYTES) != VERSION) {
      throw new IOException(
          "it has format %d, and this release reads %d".formatted(in.getInt(Long.BYTES), VERSION));
    } else if (!isSound(in, 0, HEADER_BYTES - Integer.BYTES)) {
      throw new IOException("its header is damaged");
    }
    int at = HEADER_BYTES;
    while (isRecord(in, at)) {
      int start = at + 2 * Integer.BYTES;
      records.add(Arrays.copyOfRange(in.array(), start, start + in.getInt(at)));
      at += FRAME_BYTES + in.getInt(at);
    }
    // A record is begun only once the one before is on the disk, so none follows a torn one.
    if (IntStream.range(at + 1, in.limit()).anyMatch(later -> isRecord(in, later))) {
      throw new IOException("its record " + (records.size() + 1) + " is damaged");
    }
    length = at;
    return new Content(in.getLong(Long.BYTES + Integer.BYTES), records);
  }

  private static boolean isRecord(ByteBuffer in, int at) {
    return isSound(in, at, Integer.BYTES) && isSound(in, at + 2 * Integer.BYTES, in.getInt(at));
  }

  /** Whether so many bytes are there, followed by their checksum. */
  private static boolean isSound(ByteBuffer in, int at, int bytes) {
    return bytes > 0
        && bytes <= in.limit() - Integer.BYTES - at
        && checksum(in.slice(at, bytes)) == in.getInt(at + bytes);
  }

  /** Whether the file is as it was last read or written. */
  public boolean isInPlace() {
    return length > 0 && file.toFile().length() == length;
  }

  /** Replaces the file in one step. */
  public void replace(Content content) throws IOException {
    Path partial = file.resolveSibling("inputs.partial");
    long written;
    try (FileChannel out = FileChannel.open(partial, CREATE, WRITE, TRUNCATE_EXISTING)) {
      written = write(out, header(content.mark), 0);
      for (byte[] record : content.records) {
        written = write(out, framed(record), written);
      }
      out.force(true);
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    length = written;
    CheckpointStore.sync(directory);
  }

  /** Adds a record to a file that is in place, or fails and leaves the record out. */
  public void append(byte[] record) throws IOException {
    try (FileChannel out = FileChannel.open(file, WRITE)) {
      try {
        long end = write(out, framed(record), length);
        out.force(true);
        length = end;
      } catch (IOException failed) {
        out.truncate(length);
        throw failed;
      }
    }
  }

  /** The header lies within one sector, so a crash leaves the old mark or the new one. */
  public void setMark(long mark) throws IOException {
    try (FileChannel out = FileChannel.open(file, WRITE)) {
      write(out, header(mark), 0);
      out.force(false);
    }
  }

  public void delete() throws IOException {
    Files.deleteIfExists(file);
    length = 0;
  }

  private static ByteBuffer header(long mark) {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES).putLong(MAGIC).putInt(VERSION).putLong(mark);
    return out.putInt(checksum(out.slice(0, out.position()))).flip();
  }

  private static ByteBuffer framed(byte[] record) {
    ByteBuffer out = ByteBuffer.allocate(FRAME_BYTES + record.length).putInt(record.length);
    out.putInt(checksum(out.slice(0, Integer.BYTES)));
    return out.put(record).putInt(checksum(ByteBuffer.wrap(record))).flip();
  }

  /** Returns the position after the bytes. */
  private static long write(FileChannel out, ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes, position + bytes.position());
    }
    return position + bytes.limit();
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes);
    return (int) sum.getValue();
  }
}
