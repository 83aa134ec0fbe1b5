package org.rivalsim.cluster.internal.net;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;

/** Where a node listens, and how it is protected there. Immutable. */
public final class Endpoint {
  public static final Endpoint LOOPBACK =
      new Endpoint(new HostPort("127.0.0.1", 0), null, null, false);

  private static final String PEKKO_BIND = "pekko.remote.artery.bind.";

  /** By which the other nodes reach this one. */
  final HostPort advertised;

  private final @Nullable HostPort bind;
  final @Nullable Credentials credentials;

  /** Whether the user accepts an address other than loopback without TLS. */
  private final boolean insecure;

  private Endpoint(
      HostPort advertised,
      @Nullable HostPort bind,
      @Nullable Credentials credentials,
      boolean insecure) {
    this.advertised = advertised;
    this.bind = bind;
    this.credentials = credentials;
    this.insecure = insecure;
  }

  /** A free port on loopback, open only to the children that {@link Node#admit} gives its key. */
  public static Endpoint ownNodes() {
    return ownNodes(RunKey.generate());
  }

  /** The same in such a child. */
  public static Endpoint ownNodes(InputStream fromParent) {
    try {
      return ownNodes(RunKey.readFrom(fromParent));
    } catch (IOException orphaned) {
      throw new SimulationException("The coordinating node ended before the run began", orphaned);
    }
  }

  private static Endpoint ownNodes(RunKey key) {
    return new Endpoint(LOOPBACK.advertised, LOOPBACK.advertised, key, false);
  }

  /** The same protection at HOST:PORT. */
  public Endpoint at(String address) {
    return new Endpoint(HostPort.parse(address), null, credentials, insecure);
  }

  /** Takes connections at HOST or HOST:PORT, which need not be the advertised address. */
  public Endpoint boundTo(String address) {
    HostPort local = HostPort.parse(address, advertised.port());
    if (local.port() == 0 && advertised.port() != 0) {
      throw new InputException("Nodes that call " + this + " cannot find a free port at " + local);
    }
    return new Endpoint(advertised, local, credentials, insecure);
  }

  /** Mutual TLS from PKCS12 files: this node's key and certificate, and whom it trusts. */
  public Endpoint withTls(Path keyStore, Path trustStore, String password) {
    return with(new KeyStores(keyStore, trustStore, password));
  }

  Endpoint with(Credentials keys) {
    return new Endpoint(advertised, bind, keys, insecure);
  }

  public Endpoint allowingInsecure() {
    return new Endpoint(advertised, bind, credentials, true);
  }

  /** Refuses an address that cannot work, or that other machines could reach without TLS. */
  public void requireProtected() {
    HostPort local = bindAddress();
    requireProtected(local.resolve().isLoopbackAddress(), local);
    // Behind a translation of addresses, only the others need to know this node's name.
    requireOneMachine(advertised);
    requireProtected(advertised.isLoopback(), advertised);
    if (!advertised.isUriName() && advertised.isMachineNameOnLoopback() && !local.isLoopback()) {
      throw new InputException(
          "Nodes cannot pass the name '%s' on, and here it stands for %s. Give the IP address by which the others reach this machine."
              .formatted(advertised.host(), advertised.numericHost()));
    }
  }

  /** Refuses a seed that this node must not call, or that could not call back. */
  public void requireSeed(Endpoint seed) {
    InetAddress address = seed.advertised.resolve();
    requireOneMachine(seed.advertised);
    requireProtected(address.isLoopbackAddress(), seed.advertised);
    if (seed.advertised.port() == 0) {
      throw new InputException("The seed " + seed + " needs the port at which that node listens");
    }
    if (!isThisMachine(address)
        && advertised.isLoopback()
        && !advertised.isMachineNameOnLoopback()) {
      throw new InputException(
          "%s is another machine, which cannot reach this node at %s. Give this node an address (--listen)."
              .formatted(seed, advertised.host()));
    }
  }

  /** Calls the seeds, and says in a sentence each why they may not have let this node join. */
  public String diagnose(List<Endpoint> seeds) {
    return seeds.stream()
        .map(seed -> JoinDiagnosis.of(this, seed.advertised))
        .collect(Collectors.joining(" "));
  }

  /** Where connections are really taken. */
  HostPort bindAddress() {
    if (bind != null) {
      return bind;
    }
    String host =
        mayLeaveLoopback() && advertised.isMachineNameOnLoopback() ? "0.0.0.0" : advertised.host();
    // Pekko's own settings are honoured here, so that they meet the same checks.
    String address =
        property("hostname").isEmpty() ? host : HostPort.parse(property("hostname"), 0).host();
    return HostPort.parse(
        property("port").isEmpty() ? address : address + ":" + property("port"), advertised.port());
  }

  private static String property(String name) {
    Config properties = ConfigFactory.systemProperties();
    return properties.hasPath(PEKKO_BIND + name) ? properties.getString(PEKKO_BIND + name) : "";
  }

  private boolean mayLeaveLoopback() {
    return credentials != null || insecure;
  }

  private void requireProtected(boolean loopback, HostPort address) {
    if (!loopback && !mayLeaveLoopback()) {
      throw new InputException(
          address
              + " is not a loopback address, so it needs mutual TLS (--key-store and --trust-store), or --insecure on a network that you trust");
    }
  }

  private static void requireOneMachine(HostPort address) {
    if (address.lookUp().filter(InetAddress::isAnyLocalAddress).isPresent()) {
      throw new InputException(
          address
              + " names no one machine: give the address by which the other nodes reach it. --bind takes this one.");
    }
  }

  static boolean isThisMachine(InetAddress address) {
    try {
      return address.isLoopbackAddress()
          || address.isAnyLocalAddress()
          || NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException noInterfaces) {
      return false;
    }
  }

  @Override
  public String toString() {
    return advertised.toString();
  }
}
