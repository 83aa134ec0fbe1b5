package org.rivalsim.internal.stats;

import java.util.Arrays;
import org.rivalsim.internal.event.Address;
import org.rivalsim.stats.Bins;

/**
 * A recorder that also writes each value to a stream, from which a {@link ValueReplay} records it
 * again for a later end. Nothing less will do: the end sets the width of the {@link Batches}, and
 * with it every interval and the rounding of each level's area, which is in the digest.
 *
 * <p>The stream is made of variable-length numbers. A 0 declares the next name: its kind, its text
 * and any bins. Another number begins a value, and gives its name, its form, and whether the ticks
 * since the last value come first. The recorder holds only the tail of the stream.
 */
public final class LoggedRecorder extends Recorder {
  // The forms of a value: its 64 bits, those bits as an int, or the int that the double equals.
  static final int BITS = 0;
  static final int SMALL_BITS = 1;
  static final int WHOLE = 2;
  static final int FORMS = 3;

  // The length of a full tail, in bytes. All tails of a run together stay within a few megabytes.
  private static final int SHORT_TAIL = 128;
  private static final int LONG_TAIL = 2048;
  private static final int ALL_TAILS = 1 << 22;

  private static final int MOST_BYTES_OF_A_NUMBER = 10;
  private static final byte[] EMPTY = {};

  /**
   * A piece of one object's stream, in whole entries.
   *
   * @param home see {@link Address#home}
   * @param offset of its first byte in the stream
   */
  @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
  public record Chunk(long object, int home, long offset, byte[] bytes) {
    public long end() {
      return offset + bytes.length;
    }

    /** This without what lies before an offset. */
    public Chunk from(long first) {
      int skipped = (int) Math.min(bytes.length, first - offset);
      return skipped <= 0
          ? this
          : new Chunk(
              object, home, offset + skipped, Arrays.copyOfRange(bytes, skipped, bytes.length));
    }
  }

  /** Copies share it, and only the one that made it appends in place. */
  private byte[] tail = EMPTY;

  private transient boolean ownsTail;
  private final int fullTail;
  private int length;
  private long offset;
  private long lastTick;
  private int declared;

  /** For one of about so many objects. */
  public LoggedRecorder(Period period, int objects) {
    super(period, objects);
    fullTail = Math.max(SHORT_TAIL, Math.min(LONG_TAIL, ALL_TAILS / objects));
  }

  private LoggedRecorder(Period period, LoggedRecorder stream) {
    super(period, 1);
    tail = stream.tail;
    fullTail = stream.fullTail;
    length = stream.length;
    offset = stream.offset;
    lastTick = stream.lastTick;
    declared = stream.declared;
  }

  @Override
  public Recorder copy() {
    return continuing(this);
  }

  /** A recorder with the stream of this one, and the statistics of another. */
  Recorder continuing(Recorder statistics) {
    return statistics.copyInto(new LoggedRecorder(statistics.period, this));
  }

  public boolean isFull() {
    return length >= fullTail;
  }

  /** What has not been {@linkplain #take taken}. */
  public Chunk tail(Address<?> owner) {
    declareNewNames();
    return new Chunk(owner.id, owner.home, offset, Arrays.copyOf(tail, length));
  }

  public Chunk take(Address<?> owner) {
    Chunk taken = tail(owner);
    offset += length;
    length = 0;
    ownsTail = false;
    return taken;
  }

  @Override
  void recorded(int at, long tick, long value) {
    declareNewNames();
    int whole = (int) Double.longBitsToDouble(value);
    int form =
        value == (int) value
            ? SMALL_BITS
            : value == Double.doubleToRawLongBits(whole) ? WHOLE : BITS;
    makeRoom(3);
    putNumber(((at + 1L) * FORMS + form) * 2 + (tick == lastTick ? 0 : 1));
    if (tick != lastTick) {
      putNumber(tick - lastTick);
      lastTick = tick;
    }
    if (form == BITS) {
      putBits(value);
    } else {
      long small = form == WHOLE ? whole : value;
      putNumber((small << 1) ^ (small >> 63));
    }
  }

  private void declareNewNames() {
    for (; declared < names.length && names[declared] != null; declared++) {
      String name = names[declared];
      makeRoom(6 + name.length());
      putNumber(0);
      putNumber(kinds()[declared]);
      putNumber(name.length());
      name.chars().forEach(this::putNumber);
      if (kinds()[declared] == HISTOGRAM) {
        Bins bins = binsOf(declared);
        putBits(Double.doubleToRawLongBits(bins.low()));
        putBits(Double.doubleToRawLongBits(bins.high()));
        putNumber(bins.count());
      }
    }
  }

  private void makeRoom(int numbers) {
    int needed = length + numbers * MOST_BYTES_OF_A_NUMBER;
    if (needed > tail.length) {
      tail = Arrays.copyOf(tail, needed + length / 2);
    } else if (!ownsTail) {
      tail = tail.clone();
    }
    ownsTail = true;
  }

  private void putNumber(long number) {
    long rest = number;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      tail[length++] = (byte) (rest | 0x80);
    }
    tail[length++] = (byte) rest;
  }

  private void putBits(long bits) {
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      tail[length++] = (byte) (bits >>> shift);
    }
  }
}
