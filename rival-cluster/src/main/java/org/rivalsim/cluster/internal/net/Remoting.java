package org.rivalsim.cluster.internal.net;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.lang.Thread.UncaughtExceptionHandler;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.dispatch.MonitorableThreadFactory;
import org.apache.pekko.remote.artery.tcp.ConfigSSLEngineProvider;
import org.apache.pekko.remote.artery.tcp.SSLEngineProviderSetup;
import org.rivalsim.InputException;
import org.rivalsim.internal.platform.Busy;
import org.rivalsim.internal.platform.Prerequisites;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.concurrent.ExecutionContext;

/** Starts the actor system through which a node talks to the others. */
final class Remoting {
  static final String SYSTEM = "rival";
  private static final Logger LOG = LoggerFactory.getLogger(Remoting.class);
  private static final ClassLoader LOADER = Remoting.class.getClassLoader();
  private static final Duration PORT_PATIENCE = Duration.ofSeconds(2);

  private Remoting() {}

  /** Starts listening. All dispatchers run on the given threads. */
  static ActorSystem start(Endpoint endpoint, NetworkThreads threads) {
    Prerequisites.pekkoDefaults(LOADER);
    Config config = config(endpoint);
    tellOfLoopback(endpoint);
    ActorSystemSetup setup =
        ActorSystemSetup.create(
            BootstrapSetup.create(config)
                .withClassloader(LOADER)
                .withDefaultExecutionContext(ExecutionContext.fromExecutor(threads)));
    if (endpoint.credentials != null) {
      setup = setup.withSetup(tls(endpoint.credentials));
    }
    awaitFree(endpoint.bindAddress());
    ActorSystem system;
    try {
      system = ActorSystem.create(SYSTEM, setup);
    } catch (Exception failed) { // Scala throws checked exceptions without declaring them.
      throw cannotListen(endpoint.bindAddress(), failed);
    }
    watchOwnThreads(system, threads.handler);
    return system;
  }

  /** System properties may tune Pekko, but not move or weaken what the endpoint's checks saw. */
  static Config config(Endpoint endpoint) {
    endpoint.requireProtected();
    HostPort local = endpoint.bindAddress();
    Map<String, Object> artery = new HashMap<>();
    artery.put("enabled", true);
    artery.put("canonical.hostname", endpoint.advertised.canonicalHost());
    artery.put("canonical.port", endpoint.advertised.port());
    artery.put("bind.hostname", local.numericHost());
    artery.put("bind.port", local.port());
    if (endpoint.credentials != null) {
      artery.put("transport", "tls-tcp");
      artery.put("ssl.config-ssl-engine.require-mutual-authentication", true);
    }
    if (endpoint.credentials instanceof RunKey) {
      artery.put("ssl.config-ssl-engine.hostname-verification", false);
    }
    return ConfigFactory.parseMap(artery)
        .atPath("pekko.remote.artery")
        .withValue(
            "rival.selector-dispatcher.executor",
            ConfigValueFactory.fromAnyRef(SelectorDispatcher.class.getName()))
        .withFallback(ConfigFactory.systemProperties())
        .withFallback(ConfigFactory.parseResources(Remoting.class, "cluster.conf"))
        .withFallback(ConfigFactory.defaultReferenceUnresolved(LOADER))
        .resolve();
  }

  /**
   * Gives a port a moment to come free. After a forced end, Pekko's selector thread closes the
   * socket late. The last process may still be dying, or a worker's call may have the port as its
   * own for an instant.
   */
  private static void awaitFree(HostPort local) {
    long deadline = System.nanoTime() + PORT_PATIENCE.toNanos();
    while (local.port() != 0 && deadline - System.nanoTime() > 0) {
      // It does not listen, so it takes no worker's call.
      try (Socket probe = new Socket()) {
        probe.setReuseAddress(true);
        probe.bind(new InetSocketAddress(local.resolve(), local.port()));
        return;
      } catch (IOException inUse) {
        LockSupport.parkNanos(20_000_000);
      }
    }
  }

  static Throwable rootOf(Throwable failure) {
    return failure.getCause() == null ? failure : rootOf(failure.getCause());
  }

  private static InputException cannotListen(HostPort local, Exception failure) {
    String start = "Cannot listen on " + local + ": ";
    if (!Endpoint.isThisMachine(local.resolve())) {
      return new InputException(
          start + "it is no address of this machine. In a container or behind NAT, add --bind.");
    }
    // Pekko begins its message with the address in brackets.
    String reason = String.valueOf(rootOf(failure).getMessage()).replaceFirst("^\\[\\S*] ", "");
    return Busy.isPortTaken(local.port(), failure)
        ? Busy.refusal(start + reason)
        : new InputException(start + reason);
  }

  private static void tellOfLoopback(Endpoint endpoint) {
    HostPort name = endpoint.advertised;
    if (name.isMachineNameOnLoopback()) {
      HostPort local = endpoint.bindAddress();
      LOG.info(
          "Here {} stands for {}. This node takes connections at {}{}.",
          name.host(),
          name.numericHost(),
          local,
          local.isLoopback() ? ", which no other machine can reach" : "");
    }
  }

  /** Opens the stores now. Pekko would wait for a connection, and then just fail to connect. */
  private static SSLEngineProviderSetup tls(Credentials credentials) {
    KeyManager[] keys = credentials.keyManagers();
    TrustManager[] trust = credentials.trustManagers();
    return SSLEngineProviderSetup.create(
        system ->
            new ConfigSSLEngineProvider(system) {
              @Override
              public KeyManager[] keyManagers() {
                return keys;
              }

              @Override
              public TrustManager[] trustManagers() {
                return trust;
              }
            });
  }

  /** The scheduler has a thread that Pekko makes at the start. */
  private static void watchOwnThreads(ActorSystem system, UncaughtExceptionHandler handler) {
    var factory = (MonitorableThreadFactory) ((ExtendedActorSystem) system).threadFactory();
    Thread[] threads = new Thread[2 * Thread.activeCount()];
    for (Thread thread : Arrays.copyOf(threads, Thread.enumerate(threads))) {
      if (thread.getUncaughtExceptionHandler() == factory.exceptionHandler()) {
        thread.setUncaughtExceptionHandler(handler);
      }
    }
  }
}
