package org.rivalsim.cluster.internal.net;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;

/**
 * The kinds of byte array that cross Pekko's remoting. Each begins with the id of its link: the
 * exclusive or of both nodes' random ids. So what was meant for an earlier node at the same address
 * belongs to no link of the later one.
 */
enum Packet {
  /** A {@link Frame}. */
  FRAME('F'),

  /** From a worker to the founder: the ids of the nodes that it cannot hear. */
  SUSPECTS('S');

  private static final int HEADER_BYTES = Long.BYTES + 1;

  private final byte tag;

  Packet(char tag) {
    this.tag = (byte) tag;
  }

  /** A packet of this kind, whose {@link #body} is yet to be filled. */
  byte[] blank(long link, int bodyBytes) {
    byte[] packet = new byte[HEADER_BYTES + bodyBytes];
    ByteBuffer.wrap(packet).putLong(link).put(tag);
    return packet;
  }

  boolean isKindOf(byte[] packet) {
    return packet[Long.BYTES] == tag;
  }

  static byte[] suspects(long link, Set<Long> ids) {
    byte[] packet = SUSPECTS.blank(link, ids.size() * Long.BYTES);
    ids.forEach(body(packet)::putLong);
    return packet;
  }

  static Set<Long> suspectsIn(byte[] packet) {
    Set<Long> ids = new HashSet<>();
    for (ByteBuffer body = body(packet); body.hasRemaining(); ) {
      ids.add(body.getLong());
    }
    return ids;
  }

  static boolean hasHeader(byte[] packet) {
    return packet.length >= HEADER_BYTES;
  }

  static long linkOf(byte[] packet) {
    return ByteBuffer.wrap(packet).getLong();
  }

  static ByteBuffer body(byte[] packet) {
    return ByteBuffer.wrap(packet).position(HEADER_BYTES);
  }
}
