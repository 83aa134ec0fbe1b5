package org.rivalsim.cli.internal.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;

/**
 * Streams rows to an RFC 4180 file in UTF-8, in which a spreadsheet takes no text for a formula.
 */
public final class CsvFile implements AutoCloseable {
  private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@]|[\\t\\r]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final Path file;
  private final FileChannel channel;
  private final OutputStream out;
  private final @Nullable Object fileKey;
  private final CRC32 checksum = new CRC32();

  CsvFile(Path file) {
    this(file, 0, null);
  }

  /**
   * Goes on after the first bytes of a file, and drops the rest.
   *
   * @param expected the {@link #checksum} of those bytes, if it is known
   */
  CsvFile(Path file, long kept, @Nullable Long expected) {
    this.file = file;
    try {
      if (kept > 0) {
        checkKept(kept, expected);
      }
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      // Unlike a channel's writer on Java 17, its stream goes on after a short write.
      out =
          new BufferedOutputStream(Channels.newOutputStream(channel.truncate(kept).position(kept)));
      fileKey = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  private void checkKept(long kept, @Nullable Long expected) throws IOException {
    if (!Files.exists(file)) {
      throw new InputException(
          file
              + " is missing, and the checkpoint counts on its rows. Move the run's files there, or start again without the checkpoints.");
    } else if (Files.size(file) < kept) {
      throw new InputException(
          file
              + " has lost rows that the checkpoint counts on. Put it back, or start again without the checkpoints.");
    }
    byte last = 0;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] block = new byte[1 << 16];
      for (long left = kept; left > 0; left -= block.length) {
        int length = in.readNBytes(block, 0, (int) Math.min(left, block.length));
        checksum.update(block, 0, length);
        last = length > 0 ? block[length - 1] : 0;
      }
    }
    if (last != '\n' || (expected != null && expected != checksum.getValue())) {
      throw new InputException(
          file
              + " no longer holds the rows that this run wrote before its checkpoint. Has another run written there?");
    }
  }

  public void row(@Nullable Object... cells) {
    row(Arrays.asList(cells));
  }

  public void row(List<? extends @Nullable Object> cells) {
    var line = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      line.append(i == 0 ? "" : ",").append(cell(cells.get(i)));
    }
    byte[] bytes = Text.utf8(line.append('\n').toString());
    checksum.update(bytes);
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  /** Hands all rows to the operating system, so that they outlive this process. */
  void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  /** Puts all rows on the disk, and returns their length in bytes. */
  long sync() {
    try {
      out.flush();
      channel.force(false);
      checkInPlace();
      return channel.position();
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  /** The system lets rows be written on to a file that has been removed, replaced or cut. */
  private void checkInPlace() throws IOException {
    BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
    if (!Objects.equals(now.fileKey(), fileKey)
        || (now.isRegularFile() && now.size() != channel.position())) {
      throw new IOException("something else has replaced or changed it during the run");
    }
  }

  /** The CRC-32 of all rows. */
  long checksum() {
    return checksum.getValue();
  }

  static String cell(@Nullable Object value) {
    if (value instanceof Float number && !Float.isFinite(number)) {
      return cell(number.doubleValue());
    }
    if (value instanceof Double number) {
      return number.isNaN() ? "" : Text.exact(number);
    }
    if (value == null || value instanceof Number) {
      return value == null ? "" : value.toString();
    }
    String text = value.toString();
    if (FORMULA.matcher(text).lookingAt()) {
      text = "'" + text;
    }
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  @Override
  public void close() {
    try (out) {
      out.flush();
      if (channel.isOpen()) {
        checkInPlace();
      }
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }
}
