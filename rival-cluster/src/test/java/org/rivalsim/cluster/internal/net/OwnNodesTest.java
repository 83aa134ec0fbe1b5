package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.cluster.ClusterEngine;
import org.rivalsim.parallel.LiveRun;
import org.rivalsim.parallel.ParallelEngine;

/** Runs that start their own worker, in a JVM that has other things to do. */
class OwnNodesTest {
  private static final ClusterEngine TWO_NODES =
      ClusterEngine.of(
              ParallelEngine.create()
                  .workers(1)
                  .placement((name, index, objects, lanes) -> name.equals("near") ? 0 : 1))
          .nodes(2);

  /** Fails where a set that holds it is read from the network. */
  record Fuse() {
    @Override
    public int hashCode() {
      if (Thread.currentThread().getName().equals("rival-network")) {
        throw new InternalError("as a test");
      }
      return 0;
    }
  }

  static final class Player extends SimulationObject<Object> {
    private final Ref<Object> other;
    private final boolean lightsFuse;

    Player(Ref<Object> other, boolean lightsFuse) {
      this.other = other;
      this.lightsFuse = lightsFuse;
    }

    @Override
    protected void start() {
      send(other, "ball", 1);
    }

    @Override
    protected void receive(Object ball) {
      send(other, lightsFuse ? new HashSet<>(List.of(new Fuse())) : ball, 1);
    }
  }

  record Rally(boolean workerLightsFuse) implements Model {
    @Override
    public void build(World world) {
      Ref<Object> far = world.ref("far");
      Ref<Object> near = world.add("near", () -> new Player(far, false));
      world.add("far", () -> new Player(near, workerLightsFuse));
    }
  }

  /** Shows whatever it has, and believes anyone. */
  private static final class Stranger implements Credentials, X509TrustManager {
    private final KeyManager[] keys;

    Stranger(KeyManager... keys) {
      this.keys = keys;
    }

    Endpoint endpoint() {
      return Endpoint.LOOPBACK.with(this);
    }

    @Override
    public KeyManager[] keyManagers() {
      return keys;
    }

    @Override
    public TrustManager[] trustManagers() {
      return new TrustManager[] {this};
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) {}

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }

  @Test
  void aNodeWithoutTheRunsKeyCannotJoin() throws Exception {
    try (LiveRun run = TWO_NODES.start(Simulation.of(new Rally(false)).until(1e9))) {
      run.pause();
      // The address is no secret: any account can see the child's arguments.
      String address = lastArgumentOf(ProcessHandle.current().children().findAny().orElseThrow());
      List<Endpoint> seeds = List.of(Endpoint.LOOPBACK.at(address));
      Endpoint otherRuns = new Stranger(RunKey.generate().keyManagers()).endpoint();
      Diary saw = new Diary();
      try (Node plain = new Node(Endpoint.LOOPBACK, saw);
          Node withAnotherKey = new Node(otherRuns, saw)) {
        plain.join(seeds);
        withAnotherKey.join(seeds);
        assertThat(saw.joined.poll(3, TimeUnit.SECONDS)).isNull();
      }
      for (Endpoint stranger : List.of(otherRuns, new Stranger().endpoint())) {
        assertThat(stranger.diagnose(seeds)).endsWith("refuses this node's certificate.");
      }
      assertThat(run.result().toCompletableFuture()).isNotDone();
    }
  }

  /** ProcessHandle gives up on a long command line on Linux. */
  private static String lastArgumentOf(ProcessHandle process) throws IOException {
    Path file = Path.of("/proc", Long.toString(process.pid()), "cmdline");
    String[] arguments =
        Files.exists(file)
            ? Files.readString(file).split("\0", 0)
            : process.info().arguments().orElseThrow();
    return arguments[arguments.length - 1];
  }

  @Test
  void aFatalErrorOnANetworkThreadFailsTheRunAndNotTheProgram() {
    assertThatThrownBy(() -> Simulation.of(new Rally(true)).until(10).run(TWO_NODES))
        .isInstanceOf(SimulationException.class)
        .hasMessageStartingWith("A network thread failed")
        .hasRootCauseInstanceOf(InternalError.class);
  }
}
