package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.ActorSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.InputException;
import org.rivalsim.cluster.Ports;
import org.rivalsim.internal.platform.Busy;
import scala.concurrent.ExecutionContext;

class NodeTest {
  private static final String PASSWORD = "for-tests-only";

  @TempDir Path directory;

  @Test
  void onlyANodeWithATrustedCertificateJoins() throws Exception {
    Path trusted = newKey("trusted");
    Endpoint member = Endpoint.LOOPBACK.withTls(trusted, trusted, PASSWORD);
    Endpoint stranger = Endpoint.LOOPBACK.withTls(newKey("stranger"), trusted, PASSWORD);
    Diary founderSaw = new Diary();
    Diary friendSaw = new Diary();
    try (Node founder = new Node(member, founderSaw);
        Node untrusted = new Node(stranger, new Diary());
        Node plain = new Node(Endpoint.LOOPBACK, new Diary());
        Node friend = new Node(member, friendSaw)) {
      founder.found();
      List<Endpoint> seeds = List.of(member.at(founder.address()));
      List.of(untrusted, plain, friend).forEach(node -> node.join(seeds));

      Peer first = founderSaw.joined.take();
      byte[] large = new byte[3_000_000];
      new Random(1).nextBytes(large);
      first.send(large);

      assertThat(first).hasToString(friend.address());
      assertThat(friendSaw.received.take()).isEqualTo(large);
      assertThat(founderSaw.joined.poll(3, TimeUnit.SECONDS)).isNull();
      assertThat(stranger.diagnose(seeds)).endsWith("refuses this node's certificate.");
      assertThat(Endpoint.ownNodes().diagnose(seeds)).startsWith("This node does not trust");
    }
  }

  @Test
  void aPortInUseIsNamedAndSoIsOneThatNobodyHas() throws Exception {
    Endpoint taken = Endpoint.LOOPBACK.at(Ports.freeAddress());
    try (ServerSocket other = listenAt(taken)) {
      assertThat(other.isBound()).isTrue();
      assertThatThrownBy(() -> new Node(taken, new Diary()))
          .isInstanceOf(InputException.class)
          .matches(Busy::caused)
          .hasMessageContainingAll("Cannot listen on " + taken, "in use");
    }
    assertThat(Endpoint.LOOPBACK.diagnose(List.of(taken))).startsWith("Nothing listens at");
  }

  @Test
  void closingFreesThePortThoughTheThreadIsInterrupted() throws Exception {
    Endpoint self = Endpoint.LOOPBACK.at(Ports.freeAddress());
    Endpoint seed = Endpoint.LOOPBACK.at(Ports.freeAddress());
    try (ServerSocket silent = listenAt(seed)) {
      Node node = new Node(self, new Diary());
      node.join(List.of(seed));
      try (Socket call = silent.accept()) {
        assertThat(call.getInputStream().read()).isNotNegative();
        Thread.currentThread().interrupt();
        node.close();

        assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
        listenAt(self).close();
      }
    }
  }

  private static ServerSocket listenAt(Endpoint endpoint) throws IOException {
    return new ServerSocket(endpoint.advertised.port(), 8, endpoint.advertised.resolve());
  }

  @Test
  void closingFreesThePortThoughPekkoDoesNotEnd() throws Exception {
    var stalled = new CompletableFuture<Boolean>();
    var released = new CompletableFuture<Boolean>();
    Diary stalling =
        new Diary() {
          @Override
          public void joined(Peer peer) {
            stalled.complete(true);
            released.join();
          }
        };
    try (Node founder = new Node(Endpoint.LOOPBACK, new Diary())) {
      founder.found();
      Node node = new Node(Endpoint.LOOPBACK.at(Ports.freeAddress()), stalling);
      List<Endpoint> port = List.of(Endpoint.LOOPBACK.at(node.address()));
      node.join(List.of(Endpoint.LOOPBACK.at(founder.address())));
      stalled.get();

      var closed = CompletableFuture.runAsync(node::close, task -> new Thread(task).start());
      while (!closed.isDone() && !Endpoint.LOOPBACK.diagnose(port).startsWith("Nothing listens")) {
        Thread.sleep(50);
      }

      assertThat(Endpoint.LOOPBACK.diagnose(port)).startsWith("Nothing listens");
    } finally {
      released.complete(true);
    }
  }

  @Test
  void aFatalErrorOnAnyOfPekkosThreadsIsReported() throws Exception {
    BlockingQueue<Throwable> reported = new LinkedBlockingQueue<>();
    ActorSystem system = Remoting.start(Endpoint.LOOPBACK, new NetworkThreads(reported::add));
    try {
      Error error = new OutOfMemoryError("as a test");
      Runnable failing =
          () -> {
            throw error;
          };
      for (String dispatcher :
          List.of(
              "pekko.actor.default-dispatcher",
              "pekko.actor.internal-dispatcher",
              "pekko.remote.default-remote-dispatcher")) {
        system.dispatchers().lookup(dispatcher).execute(failing);
        assertThat(reported.take()).as(dispatcher).isSameAs(error);
      }
      ExecutionContext schedulersOwnThread = ExecutionContext.fromExecutor(Runnable::run);
      system.scheduler().scheduleOnce(Duration.ofMillis(1), failing, schedulersOwnThread);
      assertThat(reported.take()).isSameAs(error);
    } finally {
      system.terminate();
    }
  }

  private Path newKey(String name) throws Exception {
    Path store = directory.resolve(name + ".p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process process =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=" + name,
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD)
            .start();
    assertThat(process.waitFor()).isZero();
    return store;
  }
}
