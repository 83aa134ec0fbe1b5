package org.rivalsim.cluster.internal.net;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What crosses the network, and may be lost, doubled or overtaken there.
 *
 * @param number the place of this piece in the link's stream, if it is not empty
 * @param acknowledged how many of the other direction's frames have been consumed
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
record Frame(long number, long acknowledged, byte[] piece) {
  private static final int HEADER_BYTES = 3 * Long.BYTES;

  byte[] toBytes(long sender) {
    byte[] bytes = new byte[HEADER_BYTES + piece.length];
    ByteBuffer.wrap(bytes).putLong(sender).putLong(number).putLong(acknowledged).put(piece);
    return bytes;
  }

  static boolean isFrame(byte[] bytes) {
    return bytes.length >= HEADER_BYTES;
  }

  static long senderOf(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getLong();
  }

  static Frame of(byte[] bytes) {
    ByteBuffer header = ByteBuffer.wrap(bytes);
    return new Frame(
        header.getLong(Long.BYTES),
        header.getLong(2 * Long.BYTES),
        Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length));
  }
}
