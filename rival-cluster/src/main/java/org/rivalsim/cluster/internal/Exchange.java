package org.rivalsim.cluster.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.net.Peer;
import org.rivalsim.parallel.internal.hosting.Sockets;

/**
 * The links among the nodes of one attempt at a run. Each recovery or handover begins a new
 * attempt, and a message carries its attempt's number, so that what was on its way before is
 * dropped.
 */
final class Exchange {
  static final int NO_ATTEMPT = 0;
  static final int STAMP_BYTES = Integer.BYTES;
  static final int MAX_MESSAGE_BYTES = 512 << 20;

  /** Frames and their bytes, without the headers of Pekko and TCP. */
  record Volume(long frames, long bytes) {
    static final Volume NONE = new Volume(0, 0);

    Volume plus(Volume other) {
      return new Volume(frames + other.frames, bytes + other.bytes);
    }
  }

  private final int attempt;
  private final List<@Nullable Peer> nodes;

  /** The nodes in order, the coordinator first, with null for this one. */
  Exchange(int attempt, List<@Nullable Peer> nodes) {
    this.attempt = attempt;
    this.nodes = nodes;
  }

  int attempt() {
    return attempt;
  }

  int self() {
    return nodes.indexOf(null);
  }

  int size() {
    return nodes.size();
  }

  void send(int node, byte[] message) {
    requireRoomFor(message.length);
    Objects.requireNonNull(nodes.get(node)).send(stamp(message, attempt));
  }

  /** The same for a lane, which takes the message to the socket itself. */
  void carry(int node, byte[] message) {
    requireRoomFor(message.length);
    Objects.requireNonNull(nodes.get(node)).carry(stamp(message, attempt));
  }

  /** Null if this is the only node. */
  @Nullable Sockets sockets() {
    return nodes.stream().filter(Objects::nonNull).map(Peer::sockets).findAny().orElse(null);
  }

  /** That of the slowest link from this node. */
  long latencyNanos() {
    return nodes.stream().filter(Objects::nonNull).mapToLong(Peer::latencyNanos).max().orElse(0);
  }

  /** Waits until no link holds more than so many bytes, or until the wait has no use any more. */
  void awaitBacklog(long bytes, BooleanSupplier ended) {
    nodes.stream().filter(Objects::nonNull).forEach(peer -> peer.awaitBacklog(bytes, ended));
  }

  static void requireRoomFor(long bytes) {
    if (bytes > MAX_MESSAGE_BYTES) {
      throw new CodecException("it takes more than " + (MAX_MESSAGE_BYTES >> 20) + " MiB");
    }
  }

  /** What this node has sent to the others since they joined. */
  Volume volume() {
    return nodes.stream()
        .filter(Objects::nonNull)
        .map(peer -> new Volume(peer.framesSent(), peer.bytesSent()))
        .reduce(Volume.NONE, Volume::plus);
  }

  /** The number goes last, where a decoder never looks. */
  static byte[] stamp(byte[] message, int attempt) {
    byte[] stamped = Arrays.copyOf(message, message.length + STAMP_BYTES);
    ByteBuffer.wrap(stamped).putInt(message.length, attempt);
    return stamped;
  }

  static int attemptOf(byte[] stamped) {
    return ByteBuffer.wrap(stamped).getInt(stamped.length - STAMP_BYTES);
  }
}
