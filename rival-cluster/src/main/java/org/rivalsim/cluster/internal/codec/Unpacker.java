package org.rivalsim.cluster.internal.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.state.Slot;

/** Reads what a {@link Packer} wrote. It makes instances of allowed classes only. */
public final class Unpacker {
  private final Decoder decoder;
  private final Blueprint run;
  private final byte[] bytes;
  private final int end;
  private final List<Layout> classes = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private int position;

  /** Takes a decoder that has read the first number of a frame, and where that frame ends. */
  public Unpacker(Decoder decoder, byte[] bytes, int length) {
    this.decoder = decoder;
    this.bytes = bytes;
    run = decoder.run();
    end = length - Integer.BYTES;
    position = end - ByteBuffer.wrap(bytes).getInt(end);
  }

  public long number() {
    byte[] in = bytes;
    int at = position;
    long value = 0;
    byte next;
    int shift = 0;
    do {
      next = in[at++];
      value |= (next & 0x7FL) << shift;
      shift += 7;
    } while (next < 0);
    position = at;
    return (value >>> 1) ^ -(value & 1);
  }

  public int integer() {
    return (int) number();
  }

  /** A number of elements, which the frame must be long enough to hold. */
  public int count() throws IOException {
    int count = integer();
    if (count < 0 || count > end - position) {
      throw new IOException(count + " elements in " + (end - position) + " bytes");
    }
    return count;
  }

  public Address<?> address() throws IOException {
    long id = number();
    if (id < run.size()) {
      return run.address((int) id);
    }
    int home = integer();
    long birth = number();
    int bucket = integer();
    int name = integer();
    if (name == names.size()) {
      names.add(decoder.text());
    }
    return new Address<>(id, home, names.get(name), birth, bucket);
  }

  public Object message() throws IOException {
    return Objects.requireNonNull(value(0));
  }

  public <T> T encoded(Class<T> type) throws IOException {
    return decoder.value(type);
  }

  private @Nullable Object value(int depth) throws IOException {
    int kind = integer();
    if (kind < Packer.FIRST_CLASS) {
      return kind == Packer.NULL
          ? null
          : kind == Packer.ADDRESS ? address() : encoded(Object.class);
    } else if (kind - Packer.FIRST_CLASS == classes.size()) {
      classes.add(Layout.of(decoder.type()));
    }
    Layout layout = classes.get(kind - Packer.FIRST_CLASS);
    if (layout.tag == Tag.ENUM) {
      return layout.enumConstant(integer());
    } else if (layout.tag != Tag.RECORD || depth >= Packer.DEEPEST) {
      throw new IOException("a " + layout.type.getName() + " where none is packed");
    }
    Object record = layout.shape.blank();
    for (Slot slot : layout.slots) {
      if (slot.isPrimitive()) {
        slot.setBits(record, number());
      } else {
        slot.set(record, value(depth + 1));
      }
    }
    return record;
  }
}
