package org.rivalsim.cli.internal.command;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cluster.internal.net.Endpoint;
import picocli.CommandLine.Option;

/** Where a node listens, and how it is protected there. */
final class NetworkOptions {
  private static final String PASSWORD = "RIVAL_TLS_PASSWORD";

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "This node's address. A run or an experiment takes 'rival node' workers there.")
  private @Nullable String listen;

  @Option(
      names = "--bind",
      paramLabel = "HOST[:PORT]",
      description = "Where it takes connections, if not at --listen: in a container or behind NAT.")
  private @Nullable String bind;

  @Option(
      names = "--key-store",
      paramLabel = "FILE",
      description = "This node's key and certificate (PKCS12), opened with $" + PASSWORD + ".")
  private @Nullable Path keyStore;

  @Option(
      names = "--trust-store",
      paramLabel = "FILE",
      description = "The certificates that vouch for other nodes (PKCS12).")
  private @Nullable Path trustStore;

  @Option(
      names = "--insecure",
      description = "Listen beyond loopback without TLS: anyone who can connect can run code.")
  private boolean insecure;

  @Option(
      names = "--join-timeout",
      paramLabel = "SECONDS",
      description = "How long nodes wait for each other, and for a run to return. Default: 300.")
  private int joinSeconds = 300;

  boolean listens() {
    return listen != null;
  }

  boolean needsListen() {
    return bind != null || keyStore != null || trustStore != null || insecure;
  }

  Duration joinTimeout() {
    if (joinSeconds < 1) {
      throw new InputException("--join-timeout: must be 1 or more, not " + joinSeconds);
    }
    return Duration.ofSeconds(joinSeconds);
  }

  Endpoint endpoint() {
    Endpoint endpoint = listen == null ? Endpoint.LOOPBACK : Endpoint.LOOPBACK.at(listen);
    if (bind != null) {
      if (listen == null) {
        throw new InputException("--bind: needs --listen, the address that the other nodes call");
      }
      endpoint = endpoint.boundTo(bind);
    }
    if (keyStore != null || trustStore != null) {
      String password = System.getenv(PASSWORD);
      if (keyStore == null || trustStore == null || password == null) {
        throw new InputException(
            "TLS needs --key-store, --trust-store, and their password in " + PASSWORD);
      }
      endpoint = endpoint.withTls(keyStore, trustStore, password);
    }
    endpoint = insecure ? endpoint.allowingInsecure() : endpoint;
    endpoint.requireProtected();
    return endpoint;
  }
}
