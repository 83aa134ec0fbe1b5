package org.rivalsim.cluster;

import java.nio.file.Path;
import org.rivalsim.cluster.internal.net.Endpoint;

/** An address for a node, and its protection. Immutable. The default is a free port on loopback. */
public final class Network {
  final Endpoint endpoint;

  private Network(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  /** A free port on 127.0.0.1. */
  public static Network loopback() {
    return new Network(Endpoint.LOOPBACK);
  }

  /** HOST:PORT, by which the other nodes reach this one. Beyond loopback it needs {@link #tls}. */
  public static Network at(String address) {
    return new Network(Endpoint.LOOPBACK.at(address));
  }

  /**
   * Takes connections at a local HOST or HOST:PORT, such as 0.0.0.0, when the address by which the
   * others reach this node is not its own: in a container, or behind NAT.
   */
  public Network bind(String address) {
    return new Network(endpoint.boundTo(address));
  }

  /**
   * Mutual TLS, from PKCS12 files with one password.
   *
   * @param keyStore this node's private key and certificate
   * @param trustStore the certificates that vouch for other nodes
   */
  public Network tls(Path keyStore, Path trustStore, String password) {
    return new Network(endpoint.withTls(keyStore, trustStore, password));
  }

  /** Does without TLS. Anyone who can reach the port can then run code on this node. */
  public Network insecure() {
    return new Network(endpoint.allowingInsecure());
  }
}
