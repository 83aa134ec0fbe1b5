package org.rivalsim.cluster.internal.net;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a channel that delivers each message once and in order, over frames that may not be.
 * Messages form a stream, which is cut into numbered frames: small ones share a frame and large
 * ones span many. At most {@link #WINDOW} frames are unacknowledged, which keeps well inside
 * Pekko's outbound queue and bounds what waits at the receiver.
 *
 * <p>A state machine without threads or clocks. Not thread-safe.
 */
final class Link {
  static final int MAX_PIECE = 60 * 1024;
  static final int WINDOW = 128;
  private static final int FIRST_PATIENCE = 4;
  private static final int LONGEST_PATIENCE = 20;
  private static final int RESENT_AT_ONCE = 16;
  private static final byte[] NOTHING = {};

  private final Consumer<Frame> network;

  private final ArrayDeque<ByteBuffer> unsent = new ArrayDeque<>();
  private long unsentBytes;
  private final ArrayDeque<byte[]> unacknowledged = new ArrayDeque<>();
  private long firstUnacknowledged;
  private int quietTicks;
  private int patience = FIRST_PATIENCE;

  private final Map<Long, byte[]> early = new HashMap<>();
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
    while (firstUnacknowledged < frame.acknowledged() && unacknowledged.poll() != null) {
      firstUnacknowledged++;
      quietTicks = 0;
      patience = FIRST_PATIENCE;
    }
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
    transmit();
    if (acknowledgementsOwed >= WINDOW / 4) {
      emit(0, NOTHING);
    }
    return messages;
  }

  /** Marks the passing of one period: acknowledges, and resends what has waited too long. */
  void tick() {
    if (!unacknowledged.isEmpty() && ++quietTicks >= patience) {
      quietTicks = 0;
      patience = Math.min(2 * patience, LONGEST_PATIENCE);
      Iterator<byte[]> oldest = unacknowledged.iterator();
      for (int i = 0; i < RESENT_AT_ONCE && oldest.hasNext(); i++) {
        emit(firstUnacknowledged + i, oldest.next());
      }
    }
    if (acknowledgementsOwed > 0) {
      emit(0, NOTHING);
    }
  }

  /** Whether the other end has consumed everything that was sent. */
  boolean isDrained() {
    return unsentBytes == 0 && unacknowledged.isEmpty();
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
      unacknowledged.add(piece);
      emit(firstUnacknowledged + unacknowledged.size() - 1, piece);
    }
  }

  private void emit(long number, byte[] piece) {
    acknowledgementsOwed = 0;
    network.accept(new Frame(number, consumed, piece));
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
