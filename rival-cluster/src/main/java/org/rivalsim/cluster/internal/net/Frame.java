package org.rivalsim.cluster.internal.net;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What crosses the network for a {@link Link}, and may be lost, doubled or overtaken there.
 *
 * @param serial counts all frames of this direction from 1, empty and resent ones too
 * @param probe whether the sender wants a receipt at once
 * @param number the place of this piece in the link's stream, if it is not empty
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
record Frame(long serial, boolean probe, Receipt receipt, long number, byte[] piece) {
  private static final int HEADER_BYTES = 4 * Long.BYTES + Short.BYTES + 1;

  /**
   * What has arrived from the other direction.
   *
   * @param consumed how many pieces have been consumed
   * @param missing how many of the pieces after those have not arrived
   * @param latest the highest serial that has arrived
   */
  record Receipt(long consumed, int missing, long latest) {}

  byte[] toPacket(long link) {
    byte[] packet = Packet.FRAME.blank(link, HEADER_BYTES + piece.length);
    Packet.body(packet)
        .putLong(serial)
        .put((byte) (probe ? 1 : 0))
        .putLong(receipt.consumed)
        .putShort((short) receipt.missing)
        .putLong(receipt.latest)
        .putLong(number)
        .put(piece);
    return packet;
  }

  static Frame of(byte[] packet) {
    ByteBuffer in = Packet.body(packet);
    return new Frame(
        in.getLong(),
        in.get() != 0,
        new Receipt(in.getLong(), in.getShort(), in.getLong()),
        in.getLong(),
        Arrays.copyOfRange(packet, in.position(), packet.length));
  }
}
