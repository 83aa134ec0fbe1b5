package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeTest {
  private static final String PASSWORD = "for-tests-only";

  @TempDir Path directory;

  static final class Diary implements Node.Listener {
    final BlockingQueue<Peer> joined = new LinkedBlockingQueue<>();
    final BlockingQueue<byte[]> received = new LinkedBlockingQueue<>();

    @Override
    public void joined(Peer peer) {
      joined.add(peer);
    }

    @Override
    public void received(Peer from, byte[] message) {
      received.add(message);
    }

    @Override
    public void lost(Peer peer) {}

    @Override
    public void expelled() {}
  }

  @Test
  void onlyANodeWithATrustedCertificateJoins() throws Exception {
    Path trusted = newKey("trusted");
    Endpoint member = Endpoint.LOOPBACK.withTls(new Endpoint.Tls(trusted, trusted, PASSWORD));
    Endpoint stranger =
        Endpoint.LOOPBACK.withTls(new Endpoint.Tls(newKey("stranger"), trusted, PASSWORD));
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
