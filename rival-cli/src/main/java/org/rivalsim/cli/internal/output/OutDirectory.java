package org.rivalsim.cli.internal.output;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rivalsim.InputException;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.platform.DirectoryLock;

/**
 * The directory of {@code --out}. It is made and locked before the run, so that a wrong one wastes
 * no time.
 */
public final class OutDirectory implements AutoCloseable {
  private static final String LOCK = ".rival-lock";

  private final Path directory;
  private final List<Path> inputs;
  private final DirectoryLock lock;

  public OutDirectory(Path directory, List<Path> inputs) {
    this.directory = directory;
    this.inputs = inputs;
    try {
      Files.createDirectories(directory);
    } catch (FileAlreadyExistsException e) {
      throw new InputException("--out: " + e.getFile() + " is a file, not a directory", e);
    } catch (IOException e) {
      throw new InputException(
          "--out: cannot create " + directory + ": " + FileErrors.reason(e), e);
    }
    if (!Files.isWritable(directory)) {
      throw new InputException("--out: cannot write in " + directory);
    }
    try {
      lock =
          new DirectoryLock(
              directory,
              LOCK,
              "--out: another run is writing in "
                  + directory
                  + "; wait for it, or choose another directory");
    } catch (IOException e) {
      throw new InputException(
          "--out: cannot write in " + directory + ": " + FileErrors.reason(e), e);
    }
  }

  /** Returns where to write a file, unless that would destroy one of the run's own inputs. */
  public Path file(String name) {
    Path file = directory.resolve(name);
    try {
      for (Path input : inputs) {
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
          throw new InputException("--out: " + file + " is an input; choose another directory");
        }
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
    return file;
  }

  public CsvFile csv(String name) {
    return new CsvFile(file(name));
  }

  public Path write(String name, String text) {
    Path file = file(name);
    try {
      return Files.write(file, Text.utf8(text));
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Streams indented JSON, with the replacement character for any half of a surrogate pair. */
  public void writeJson(String name, Object value) {
    Path file = file(name);
    CharsetEncoder utf8 =
        StandardCharsets.UTF_8
            .newEncoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith(Text.utf8("\uFFFD"));
    try (var out = new OutputStreamWriter(Files.newOutputStream(file), utf8)) {
      JsonText.write(out, value, true);
      out.write('\n');
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw unwritable(directory.resolve(LOCK), e);
    }
  }

  public static UncheckedIOException unwritable(Path file, IOException cause) {
    return new UncheckedIOException(
        "cannot write " + file + ": " + FileErrors.reason(cause), cause);
  }
}
