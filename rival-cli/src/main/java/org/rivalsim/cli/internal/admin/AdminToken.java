package org.rivalsim.cli.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rivalsim.InputException;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.io.TextFiles;

/**
 * The secret of one run's admin endpoint. While the run lives it lies in a file that only its user
 * can read, which is how {@code rival admin} finds the run.
 *
 * @param pid the process that serves the port
 */
public record AdminToken(int port, long pid, String secret) {
  private static final String FORMAT = "rival-admin-1";
  private static final int SECRET_BYTES = 24;
  private static final int MAX_FILE_CHARACTERS = 1024;
  private static final Pattern SECRET = Pattern.compile("[A-Za-z0-9._~-]{16,256}");

  public static String newSecret() {
    var bytes = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** The secret in a file that holds nothing else, as Prometheus wants it. Makes one if need be. */
  public static String secretIn(Path file) {
    if (!Files.exists(file)) {
      try {
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "token", ".tmp");
        try {
          Files.move(Files.writeString(draft, newSecret() + "\n"), file);
        } finally {
          Files.deleteIfExists(draft);
        }
      } catch (FileAlreadyExistsException madeByAnotherRun) {
        // Its secret serves as well.
      } catch (IOException e) {
        throw new InputException(
            "--admin-token-file: cannot create " + file + ": " + FileErrors.reason(e), e);
      }
    }
    String secret = TextFiles.read(file, MAX_FILE_CHARACTERS).strip();
    if (!SECRET.matcher(secret).matches()) {
      throw new InputException(
          "--admin-token-file: "
              + file
              + " must hold only a token: 16 to 256 letters, digits, or . _ ~ -");
    }
    return secret;
  }

  static boolean matches(String secret, String offered) {
    return MessageDigest.isEqual(secret.getBytes(UTF_8), offered.getBytes(UTF_8));
  }

  public static Path directory() {
    String chosen = System.getenv("RIVAL_STATE_DIR");
    return chosen != null && !chosen.isEmpty()
        ? Path.of(chosen)
        : Path.of(System.getProperty("user.home"), ".rival");
  }

  /** Writes the file and returns it. */
  Path publish(Path directory) throws IOException {
    Files.createDirectories(directory);
    // A temporary file is created readable by its owner alone.
    Path draft = Files.createTempFile(directory, "draft", ".tmp");
    Files.writeString(draft, FORMAT + " " + port + " " + pid + " " + secret + "\n");
    Path file = directory.resolve("admin-" + port + ".token");
    return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The tokens of this user's runs that are still alive. */
  static List<AdminToken> published(Path directory) {
    var tokens = new ArrayList<AdminToken>();
    if (Files.isDirectory(directory)) {
      try (var files = Files.newDirectoryStream(directory, "admin-*.token")) {
        files.forEach(file -> read(file).ifPresent(tokens::add));
      } catch (IOException e) {
        throw new InputException("cannot list " + directory + ": " + FileErrors.reason(e), e);
      }
    }
    return tokens.stream().filter(token -> ProcessHandle.of(token.pid()).isPresent()).toList();
  }

  static Optional<AdminToken> read(Path file) {
    try {
      String[] words = Files.readString(file).strip().split(" ", -1);
      return words.length == 4 && words[0].equals(FORMAT)
          ? Optional.of(
              new AdminToken(Integer.parseInt(words[1]), Long.parseLong(words[2]), words[3]))
          : Optional.empty();
    } catch (IOException | NumberFormatException endedOrDamaged) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return "token of port " + port;
  }
}
