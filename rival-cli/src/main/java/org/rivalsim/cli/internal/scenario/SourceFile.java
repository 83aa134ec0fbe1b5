package org.rivalsim.cli.internal.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.admin.AdminToken;
import org.rivalsim.internal.output.FileErrors;

/**
 * A Java source file, compiled. The classes stay in a directory that is named for their bytes, so
 * that other nodes and a resumed run find just these, whatever becomes of the source.
 *
 * @param classes the names of those that the file itself declares
 */
record SourceFile(Path directory, List<String> classes) {
  static boolean isOne(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".java");
  }

  /** Compiles the file, and those beside it that it uses. */
  static SourceFile compile(Path file, List<Path> classpath) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + ": no such file");
    }
    // Tested here, since the class that compiles cannot even be loaded without the module.
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw new InputException(
          file + ": this Java has no compiler. Set JAVA_HOME to a JDK, or name a compiled class.");
    }
    var compilation = new Compilation(file, classpath);
    Map<String, byte[]> classes = compilation.run();
    Path directory = AdminToken.directory().resolve("classes").resolve(nameFor(classes));
    try {
      return new SourceFile(store(classes, directory.toAbsolutePath()), compilation.declared());
    } catch (IOException e) {
      throw new InputException(
          "cannot keep the classes of %s in %s: %s. Set RIVAL_STATE_DIR to another directory."
              .formatted(file, directory, FileErrors.reason(e)),
          e);
    }
  }

  /** Another process may store the same classes at the same time, so each file is renamed whole. */
  private static Path store(Map<String, byte[]> classes, Path directory) throws IOException {
    for (Map.Entry<String, byte[]> one : classes.entrySet()) {
      Path file = directory.resolve(one.getKey().replace('.', '/') + ".class");
      if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), one.getValue())) {
        Path draft = Files.createTempFile(Files.createDirectories(file.getParent()), "draft", null);
        Files.move(Files.write(draft, one.getValue()), file, StandardCopyOption.ATOMIC_MOVE);
      }
    }
    return directory;
  }

  private static String nameFor(Map<String, byte[]> classes) {
    try {
      var digest = MessageDigest.getInstance("SHA-256");
      classes.values().forEach(digest::update);
      return HexFormat.of().formatHex(digest.digest(), 0, 12);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
