package org.rivalsim.cluster.internal.net;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a channel that delivers each message once and in order, over frames that may not be.
 * Messages form a stream, which is cut into numbered frames: small ones share a frame and large
 * ones span many. At most {@link #WINDOW} frames are unacknowledged, which keeps well inside
 * Pekko's outbound queue and bounds what waits at the receiver.
 *
 * <p>TCP only delays, so silence never causes a resend. Frames are lost when Pekko loses a
 * connection, and a piece counts as lost once a frame that was sent after it has arrived. After a
 * silence, a small probe serves as that later frame.
 *
 * <p>A state machine without threads or clocks. Not thread-safe.
 */
final class Link {
  static final int MAX_PIECE = 60 * 1024;
  static final int WINDOW = 128;
  private static final int FIRST_PATIENCE = 4;
  private static final int LONGEST_PATIENCE = 20;
  private static final byte[] NOTHING = {};

  /** A piece on its way, and the serial of the last frame that carried it. */
  private static final class Sent {
    final byte[] piece;
    long serial;

    Sent(byte[] piece) {
      this.piece = piece;
    }
  }

  private final Consumer<Frame> network;
  private long serial;
  private long serialAtTick;
  private long latestReceived;
  private boolean connected;

  private final ArrayDeque<ByteBuffer> unsent = new ArrayDeque<>();
  private long unsentBytes;
  private final ArrayDeque<Sent> unacknowledged = new ArrayDeque<>();
  private long firstUnacknowledged;
  private int quietTicks;
  private int patience = FIRST_PATIENCE;

  private final TreeMap<Long, byte[]> early = new TreeMap<>();
  private long consumed;
  private int acknowledgementsOwed;
  private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
  private byte @Nullable [] partial;
  private int partialBytes;

  Link(Consumer<Frame> network) {
    this.network = network;
  }

  void send(byte[] message) {
    unsent.add(ByteBuffer.allocate(Integer.BYTES).putInt(0, message.length));
    unsent.add(ByteBuffer.wrap(message));
    unsentBytes += Integer.BYTES + message.length;
    transmit();
  }

  /** Takes a frame from the network, and returns the messages that it completes. */
  List<byte[]> receive(Frame frame) {
    latestReceived = Math.max(latestReceived, frame.serial());
    List<byte[]> messages = new ArrayList<>();
    if (frame.piece().length > 0) {
      acknowledgementsOwed++;
      if (frame.number() >= consumed && frame.number() < consumed + WINDOW) {
        early.put(frame.number(), frame.piece());
      }
      for (byte[] next = early.remove(consumed); next != null; next = early.remove(consumed)) {
        consumed++;
        assemble(ByteBuffer.wrap(next), messages);
      }
    }
    onReceipt(frame.receipt());
    transmit();
    if (frame.probe() || acknowledgementsOwed >= WINDOW / 4) {
      emit(0, NOTHING, !connected);
    }
    return messages;
  }

  /** Marks the passing of one period: acknowledges, and probes after a silence. */
  void tick() {
    if ((!connected || !unacknowledged.isEmpty()) && ++quietTicks >= patience) {
      quietTicks = 0;
      patience = Math.min(2 * patience, LONGEST_PATIENCE);
      probe();
    } else if (acknowledgementsOwed > 0 && serial == serialAtTick) {
      emit(0, NOTHING, false); // A busy end has no need: its next piece brings the receipt.
    }
    serialAtTick = serial;
  }

  /** Asks the other end what it has received. Returns the serial of that frame. */
  long probe() {
    return emit(0, NOTHING, true);
  }

  /** Whether a frame has crossed in each direction. */
  boolean isConnected() {
    return connected;
  }

  /** The bytes that the other end is not known to have consumed. */
  long backlog() {
    return unsentBytes + unacknowledged.stream().mapToLong(sent -> sent.piece.length).sum();
  }

  /** Whether the other end has consumed everything that was sent. */
  boolean isDrained() {
    return unsentBytes == 0 && unacknowledged.isEmpty();
  }

  private void onReceipt(Frame.Receipt receipt) {
    connected |= receipt.latest() > 0;
    while (firstUnacknowledged < receipt.consumed() && unacknowledged.poll() != null) {
      firstUnacknowledged++;
      quietTicks = 0;
      patience = FIRST_PATIENCE;
    }
    long number = firstUnacknowledged;
    for (Sent sent : unacknowledged) {
      if (number >= receipt.consumed() + receipt.missing()) {
        break;
      }
      if (sent.serial < receipt.latest()) {
        sent.serial = emit(number, sent.piece, false);
      }
      number++;
    }
  }

  private void transmit() {
    while (unsentBytes > 0 && unacknowledged.size() < WINDOW) {
      byte[] piece = new byte[(int) Math.min(unsentBytes, MAX_PIECE)];
      for (int filled = 0; filled < piece.length; ) {
        ByteBuffer next = unsent.element();
        int bytes = Math.min(next.remaining(), piece.length - filled);
        next.get(piece, filled, bytes);
        filled += bytes;
        if (!next.hasRemaining()) {
          unsent.remove();
        }
      }
      unsentBytes -= piece.length;
      Sent sent = new Sent(piece);
      unacknowledged.add(sent);
      sent.serial = emit(firstUnacknowledged + unacknowledged.size() - 1, piece, false);
    }
  }

  /** Returns the frame's serial. */
  private long emit(long number, byte[] piece, boolean probe) {
    acknowledgementsOwed = 0;
    int missing = early.isEmpty() ? WINDOW : (int) (early.firstKey() - consumed);
    var receipt = new Frame.Receipt(consumed, missing, latestReceived);
    network.accept(new Frame(++serial, probe, receipt, number, piece));
    return serial;
  }

  private void assemble(ByteBuffer piece, List<byte[]> messages) {
    while (piece.hasRemaining()) {
      byte[] message = partial;
      if (message == null) {
        if (length.put(piece.get()).hasRemaining()) {
          continue;
        }
        message = new byte[length.getInt(0)];
        length.clear();
        partialBytes = 0;
      }
      int bytes = Math.min(piece.remaining(), message.length - partialBytes);
      piece.get(message, partialBytes, bytes);
      partialBytes += bytes;
      partial = partialBytes < message.length ? message : null;
      if (partial == null) {
        messages.add(message);
      }
    }
  }
}
