package org.rivalsim.cli.internal.starter;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.cli.Main;
import org.rivalsim.internal.output.FileErrors;

/**
 * The Rival that is running.
 *
 * @param lib the directory of its jars
 */
public record Installation(Path lib) {
  public static Installation running() {
    try {
      Path jar = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      var found = new Installation(Objects.requireNonNull(jar.getParent()));
      if (found.jars().stream().noneMatch(name -> name.startsWith("rival-process-"))) {
        throw new InputException("new: needs Rival's jars in one directory, as bin/rival has them");
      }
      return found;
    } catch (URISyntaxException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** The words that start this Rival from any directory. */
  public List<String> command() {
    Path script = lib.resolveSibling("bin").resolve("rival");
    if (!Files.isExecutable(script) || File.separatorChar != '/') {
      return List.of("java", "-cp", lib + File.separator + "*", Main.class.getName());
    }
    return List.of(isOnPath(script) ? "rival" : script.toString());
  }

  /** The names of the files in {@link #lib}, sorted. */
  List<String> jars() {
    try (Stream<Path> files = Files.list(lib)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw new InputException("cannot list " + lib + ": " + FileErrors.reason(e), e);
    }
  }

  private static boolean isOnPath(Path script) {
    try {
      for (String entry : Objects.requireNonNullElse(System.getenv("PATH"), "").split(":", -1)) {
        Path found = Path.of(entry, "rival");
        if (Files.isExecutable(found)) {
          return found.isAbsolute() && Files.isSameFile(found, script);
        }
      }
    } catch (IOException | InvalidPathException unknown) {
      // The whole path works in any case.
    }
    return false;
  }
}
