package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.admin.AdminServer;
import org.rivalsim.cli.internal.admin.AdminToken;
import picocli.CommandLine.Option;

/** The options that open the admin endpoint. */
final class AdminOptions {
  @Option(
      names = "--admin-port",
      paramLabel = "P",
      description = "Admin endpoint and dashboard, on loopback. 0 picks a free port.")
  private @Nullable Integer port;

  @Option(
      names = "--admin-token-file",
      paramLabel = "FILE",
      description = "Keeps the endpoint's token the same from run to run. Made if it is missing.")
  private @Nullable Path tokenFile;

  boolean isWanted() {
    return port != null;
  }

  /** Starts the server, if one is asked for. */
  @Nullable AdminServer open() {
    if (port == null) {
      if (tokenFile != null) {
        throw new InputException("--admin-token-file: needs --admin-port");
      }
      return null;
    }
    String secret = tokenFile == null ? AdminToken.newSecret() : AdminToken.secretIn(tokenFile);
    return new AdminServer(port, secret, AdminToken.directory());
  }
}
