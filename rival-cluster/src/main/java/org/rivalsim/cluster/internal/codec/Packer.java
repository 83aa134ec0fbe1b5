package org.rivalsim.cluster.internal.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.state.Slot;

/**
 * Writes the requests of one frame for an {@link Unpacker}, as bare numbers. An enum or a record is
 * written field by field from the {@link Layout} of its class, with no tags, boxes or table of
 * instances. Whatever needs those goes to an {@link Encoder}, whose stream comes first in the
 * frame. Nothing that is stored has this form.
 */
public final class Packer {
  static final int ENCODED = 0;
  static final int NULL = 1;
  static final int ADDRESS = 2;

  /** The classes follow from here, in the order of their first use. */
  static final int FIRST_CLASS = 3;

  static final int DEEPEST = 8;
  private static final int LONGEST_NUMBER = 10;

  private final Codec codec;
  private final Encoder encoder;
  private final List<Layout> classes = new ArrayList<>();
  private final Map<String, Integer> names = new HashMap<>();
  private byte[] bytes;
  private int size;

  /** Writes something. It may be asked to start again. */
  public interface Packing {
    void to(Packer out) throws IOException;
  }

  private Packer(Codec codec, Encoder encoder, int expectedBytes) {
    this.codec = codec;
    this.encoder = encoder;
    bytes = new byte[expectedBytes + LONGEST_NUMBER];
  }

  /** The encoder's stream, which begins with a number, then what is packed, then its length. */
  public static byte[] write(Codec codec, int first, int expectedBytes, Packing packing) {
    Packer[] last = new Packer[1];
    byte[] encoded =
        codec.write(
            out -> {
              out.number(first);
              last[0] = new Packer(codec, out, expectedBytes);
              packing.to(last[0]);
            });
    int packed = last[0].size;
    return ByteBuffer.allocate(encoded.length + packed + Integer.BYTES)
        .put(encoded)
        .put(last[0].bytes, 0, packed)
        .putInt(packed)
        .array();
  }

  /** Seven bits to a byte, with the sign lowest, so that small numbers are short. */
  public void number(long value) {
    if (size + LONGEST_NUMBER > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    byte[] out = bytes;
    int at = size;
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest >>> 7) != 0; rest >>>= 7) {
      out[at++] = (byte) (rest | 0x80);
    }
    out[at++] = (byte) rest;
    size = at;
  }

  public void address(Address<?> address) throws IOException {
    number(address.id);
    if (!address.isDeclared()) {
      number(address.home);
      number(address.birth);
      number(address.bucket());
      Integer known = names.putIfAbsent(address.name(), names.size());
      number(known != null ? known : names.size() - 1);
      if (known == null) {
        encoder.text(address.name());
      }
    }
  }

  /** Writes what a request carries: a value, or else a payload that is no record. */
  public void message(Object message) throws IOException {
    value(message, 0);
  }

  /** Writes anything else. */
  public void encoded(Object value) throws IOException {
    encoder.value(value);
  }

  @SuppressWarnings("EnumOrdinal") // All nodes have the same classes.
  private void value(@Nullable Object value, int depth) throws IOException {
    if (value == null) {
      number(NULL);
    } else if (value instanceof Address<?> address) {
      number(ADDRESS);
      address(address);
    } else if (value instanceof Enum<?> constant) {
      type(layoutOf(constant.getDeclaringClass()));
      number(constant.ordinal());
    } else if (value instanceof Record && depth < DEEPEST && isPlain(value)) {
      Layout layout = layoutOf(value.getClass());
      type(layout);
      for (Slot slot : layout.slots) {
        if (slot.isPrimitive()) {
          number(slot.bits(value));
        } else {
          value(slot.get(value), depth + 1);
        }
      }
    } else {
      number(ENCODED);
      encoder.value(value);
    }
  }

  /** Whether a record has no identity to keep, and no two fields that could share a part. */
  private boolean isPlain(Object record) {
    Layout layout = layoutOf(record.getClass());
    int parts = 0;
    for (Slot slot : layout.slots) {
      Object field = slot.isPrimitive() ? null : slot.get(record);
      parts += field == null || field instanceof Address || field instanceof Enum ? 0 : 1;
    }
    return parts <= 1
        && layout.tag == Tag.RECORD
        && layout.constantHolding(record) == null
        && !codec.builtValues.contains(record);
  }

  private Layout layoutOf(Class<?> type) {
    for (int at = 0; at < classes.size(); at++) {
      if (classes.get(at).type == type) {
        return classes.get(at);
      }
    }
    return Layout.of(type);
  }

  private void type(Layout layout) throws IOException {
    int known = classes.indexOf(layout);
    number(FIRST_CLASS + (known >= 0 ? known : classes.size()));
    if (known < 0) {
      classes.add(layout);
      encoder.type(layout.type);
    }
  }
}
