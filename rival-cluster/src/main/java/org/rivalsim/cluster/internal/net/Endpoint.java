package org.rivalsim.cluster.internal.net;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;

/**
 * Where a node listens, and how it is protected there.
 *
 * @param port 0 for any free one
 * @param insecure whether the user accepts an address other than loopback without TLS
 */
public record Endpoint(String host, int port, @Nullable Tls tls, boolean insecure) {
  public static final Endpoint LOOPBACK = new Endpoint("127.0.0.1", 0, null, false);

  /** PKCS12 files: this node's key and certificate, and the authorities it trusts. */
  public record Tls(Path keyStore, Path trustStore, String password) {
    @Override
    public String toString() {
      return "TLS with " + keyStore;
    }
  }

  /** The same protection at HOST:PORT. */
  public Endpoint at(String address) {
    java.util.regex.Matcher parts =
        java.util.regex.Pattern.compile("(\\[[0-9a-fA-F:.]+]|[\\w.-]+):(\\d{1,5})")
            .matcher(address.strip());
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65535) {
      throw new InputException("'" + address + "' is not an address of the form HOST:PORT");
    }
    return new Endpoint(parts.group(1), Integer.parseInt(parts.group(2)), tls, insecure);
  }

  public Endpoint withTls(Tls keys) {
    return new Endpoint(host, port, keys, insecure);
  }

  public Endpoint allowingInsecure() {
    return new Endpoint(host, port, tls, true);
  }

  /** Refuses an address that other machines could reach without a certificate. */
  public void requireProtected() {
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException unknown) {
      throw new InputException("The host '" + host + "' is unknown");
    }
    if (address.isAnyLocalAddress()) {
      throw new InputException(
          this + " names no one machine: give the address by which the other nodes reach it");
    }
    if (!address.isLoopbackAddress() && tls == null && !insecure) {
      throw new InputException(
          this
              + " is not a loopback address, so it needs mutual TLS (--key-store and --trust-store), or --insecure on a network that you trust");
    }
  }

  Config config() {
    requireProtected();
    Map<String, Object> artery =
        new HashMap<>(Map.of("canonical.hostname", host, "canonical.port", port));
    if (tls != null) {
      requireReadable(tls.keyStore, tls.password, true);
      requireReadable(tls.trustStore, tls.password, false);
      artery.put("transport", "tls-tcp");
      artery.put("ssl.config-ssl-engine.key-store", tls.keyStore.toString());
      artery.put("ssl.config-ssl-engine.trust-store", tls.trustStore.toString());
      for (String secret : List.of("key-store-password", "key-password", "trust-store-password")) {
        artery.put("ssl.config-ssl-engine." + secret, tls.password);
      }
    }
    return ConfigFactory.parseMap(artery)
        .atPath("pekko.remote.artery")
        .withFallback(ConfigFactory.systemProperties())
        .withFallback(ConfigFactory.parseResources(Endpoint.class, "cluster.conf"))
        .withFallback(ConfigFactory.defaultReferenceUnresolved(Endpoint.class.getClassLoader()))
        .resolve();
  }

  /** Pekko would find out only at the first connection, and then just fail to connect. */
  private static void requireReadable(Path file, String password, boolean needsKey) {
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (!needsKey || store.isKeyEntry(alias)) {
          return;
        }
      }
    } catch (IOException | GeneralSecurityException | IllegalArgumentException failed) {
      throw new InputException("Cannot open the store " + file + ": " + failed.getMessage());
    }
    throw new InputException(file + " holds no " + (needsKey ? "private key" : "certificate"));
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
