package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** The archive, unpacked in a folder. */
record Installed(Path home) {
  static Installed in(Path home) throws IOException, InterruptedException {
    var installed = new Installed(Files.createDirectories(home));
    installed
        .run(Map.of(), "tar", "xzf", System.getProperty("rival.archive"), "--strip-components=1")
        .succeeded();
    return installed;
  }

  Path lib() {
    return home.resolve("lib");
  }

  /** Runs a command in the archive's folder, with this JVM's Java and no settings of the user's. */
  Rival run(Map<String, String> environment, Object... words)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(home.getParent(), "out", null);
    Path err = Files.createTempFile(home.getParent(), "err", null);
    var command = new ProcessBuilder(strings(words)).directory(home.toFile());
    command.redirectOutput(out.toFile()).redirectError(err.toFile());
    command.environment().keySet().retainAll(List.of("PATH"));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().putAll(environment);
    Process process = command.start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends", command.command()).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Rival(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Runs one of the JDK's tools in this JVM. */
  static Rival tool(String name, Object... words) {
    var out = new StringWriter();
    var writer = new PrintWriter(out, true);
    int status = ToolProvider.findFirst(name).orElseThrow().run(writer, writer, strings(words));
    return new Rival(status, out.toString(), out.toString());
  }

  private static String[] strings(Object... words) {
    return Stream.of(words).map(String::valueOf).toArray(String[]::new);
  }
}
