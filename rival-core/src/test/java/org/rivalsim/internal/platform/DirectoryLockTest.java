package org.rivalsim.internal.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryLockTest {
  @TempDir Path directory;

  /** Exits with 0 if it gets the lock. */
  static final class OtherProcess {
    private OtherProcess() {}

    public static void main(String[] arguments) throws IOException {
      try (var channel = FileChannel.open(Path.of(arguments[0]), StandardOpenOption.WRITE)) {
        System.exit(channel.tryLock() != null ? 0 : 3);
      }
    }
  }

  @Test
  void aRefusalInTheSameJvmLeavesTheLockInForce() throws Exception {
    Path first = Files.createDirectory(directory.resolve("first"));
    Path alias = Files.createDirectory(directory.resolve("alias"));
    DirectoryLock held = lock(first);
    try (held) {
      Files.createLink(alias.resolve("lock"), first.resolve("lock"));
      assertRefused(first.resolve("."));
      assertRefused(alias);
      assertRefused(alias);
      assertThat(statusOfOtherProcess(first)).isEqualTo(3);
    }
    lock(alias).close();
    assertThat(statusOfOtherProcess(first)).isZero();
  }

  @Test
  void withoutLocksARunStartsAndStillKeepsOutItsOwnJvm() throws IOException {
    var held =
        new DirectoryLock(
            directory,
            "lock",
            "taken",
            channel -> {
              throw new IOException("No locks available");
            });
    try (held) {
      Files.delete(directory.resolve("lock"));
      held.renew();
      assertThat(directory.resolve("lock")).exists();
      assertRefused(directory);
    }
  }

  @Test
  void closingTwiceDoesNotReleaseTheNextRun() throws IOException {
    DirectoryLock earlier = lock(directory);
    earlier.close();
    DirectoryLock later =
        new DirectoryLock(
            directory,
            "lock",
            "taken",
            channel -> {
              throw new UnsupportedOperationException();
            });
    try (later) {
      earlier.close();
      assertRefused(directory);
    }
  }

  private static DirectoryLock lock(Path directory) throws IOException {
    return new DirectoryLock(directory, "lock", "taken");
  }

  private static void assertRefused(Path directory) {
    assertThatThrownBy(() -> lock(directory)).hasMessage("taken").matches(Busy::caused);
  }

  private static int statusOfOtherProcess(Path directory) throws Exception {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            OtherProcess.class.getName(),
            directory.resolve("lock").toString())
        .start()
        .waitFor();
  }
}
