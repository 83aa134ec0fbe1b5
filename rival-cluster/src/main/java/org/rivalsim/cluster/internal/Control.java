package org.rivalsim.cluster.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.net.Peer;

/** What the coordinator and a worker node tell each other outside any attempt at the run. */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
sealed interface Control {
  Codec CODEC = new Codec(new AllowList(Control.class, List.of()), null);

  /** To a node that has joined: build this model. Rival's own code must be the same there. */
  record Offer(Job job, Fingerprint rival) implements Control {}

  /** To the coordinator: the model is built. */
  record Ready(Fingerprint model, long pid) implements Control {}

  /** To a worker: drop any earlier attempt and set up this one, among these nodes in this order. */
  record Prepare(int attempt, List<String> nodes, int self, byte[] plan) implements Control {}

  /** To the coordinator: this node now takes the attempt's messages. */
  record Prepared(int attempt) implements Control {}

  /** To a worker: what to tell the user if the coordinator is lost. */
  record Resumable(String advice) implements Control {}

  /** To the coordinator: this node cannot go on. */
  record Failed(String reason, boolean badInput) implements Control {}

  /** To a worker: the run is over, and why if it failed. */
  record Dismiss(@Nullable String failure) implements Control {}

  default void sendTo(Peer peer) {
    peer.send(Exchange.stamp(CODEC.encode(this), Exchange.NO_ATTEMPT));
  }

  static Control of(byte[] message) {
    return CODEC.decode(message, Control.class);
  }
}
