package org.rivalsim.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.rivalsim.cluster.ClusterEngine;
import org.rivalsim.cluster.Network;
import org.rivalsim.cluster.internal.net.Diary;
import org.rivalsim.cluster.internal.net.Endpoint;
import org.rivalsim.cluster.internal.net.Node;
import org.rivalsim.cluster.internal.net.Peer;

class WorkerTrustTest {
  @Test
  void aWorkerObeysOnlyTheNodeThatFoundedItsCluster() throws Exception {
    Diary founderSaw = new Diary();
    Diary memberSaw = new Diary();
    try (Node founder = new Node(Endpoint.LOOPBACK, founderSaw);
        Node member = new Node(Endpoint.LOOPBACK, memberSaw)) {
      founder.found();
      member.join(List.of(Endpoint.LOOPBACK.at(founder.address())));
      founderSaw.joined.take();
      assertThat(memberSaw.joined.take().isFounder()).isTrue();
      // Its seed is the other member, which gives that no rights.
      var worker =
          CompletableFuture.runAsync(
              () ->
                  ClusterEngine.serve(
                      Network.loopback(), List.of(member.address()), Duration.ofMinutes(1)),
              task -> new Thread(task).start());
      Peer fromFounder = founderSaw.joined.take();
      Peer fromMember = memberSaw.joined.take();

      new Control.Refused("by a member").sendTo(fromMember);
      Diary.awaitDelivery(fromMember);
      new Control.Refused("by the founder").sendTo(fromFounder);

      assertThatThrownBy(worker::get).hasMessageEndingWith("by the founder");
    }
  }
}
