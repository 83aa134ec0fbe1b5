package org.rivalsim.cluster.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.codec.AllowList;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.parallel.internal.placement.LaneTable;

/** What the coordinator and a worker node tell each other outside any attempt at the run. */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
sealed interface Control {
  Codec CODEC = new Codec(new AllowList(Control.class, List.of()), null);

  /**
   * To a node that has joined: build this model. Rival's own code must be the same there.
   *
   * @param resumable whether the run keeps checkpoints, and so may return if it is lost
   */
  record Offer(Job job, Fingerprint rival, boolean resumable) implements Control {}

  /** To the coordinator: the model is built. */
  record Ready(Fingerprint model, long pid) implements Control {}

  /** To a worker: a step towards the next attempt. It outdates all earlier ones. */
  record Step(int number, Task task) implements Control {}

  /** To the coordinator: a step is done. Only a {@link Check} has an answer. */
  record Done(int step, Host.@Nullable Departures answer) implements Control {}

  /** What a {@link Host} can be asked to do. */
  sealed interface Task {}

  /**
   * See {@link Host#check}.
   *
   * @param table where the objects are to go
   * @param self the next number of the node that is asked; -1 if it is drained
   * @param required whether the user has asked for the objects to leave
   */
  record Check(int nodes, LaneTable table, int self, boolean required) implements Task {}

  /** See {@link Host#prepare}. Nodes that are being drained come last. */
  record Prepare(int attempt, List<String> nodes, int self, byte[] assignment) implements Task {}

  /** See {@link Host#ship}. */
  record Ship() implements Task {}

  /** See {@link Host#assemble}. */
  record Assemble() implements Task {}

  /** To a worker: what to tell the user if the coordinator is lost. */
  record Resumable(String advice) implements Control {}

  /**
   * Either way, in an experiment: see {@link ExperimentRoster}. The first takes an offer's place.
   */
  record Line(String text) implements Control {}

  /** To the coordinator: this node cannot go on. */
  record Failed(String reason, boolean badInput) implements Control {}

  /** To the coordinator: this node would like to be drained. */
  record Leave() implements Control {}

  /** To a worker: its part is over. */
  sealed interface Dismissal extends Control {}

  /** The run has come to its end. */
  record Finished() implements Dismissal {}

  /** The run goes on, and has no objects on this node. */
  record Drained() implements Dismissal {}

  /** The run has ended at a checkpoint of this time. */
  record Suspended(double time) implements Dismissal {}

  /** The run has failed, or has no use for this node. */
  record Refused(String reason) implements Dismissal {}

  /** To the coordinator: this node has its dismissal, and is closing. */
  record Gone() implements Control {}

  default void sendTo(Peer peer) {
    peer.send(Exchange.stamp(CODEC.encode(this), Exchange.NO_ATTEMPT));
  }

  static Control of(byte[] message) {
    return CODEC.decode(message, Control.class);
  }
}
