package org.rivalsim.internal.stats;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.stats.Bins;

/** Records the stream of one {@link LoggedRecorder} again, over a period with a later end. */
public final class ValueReplay {
  private record Name(String text, byte kind, @Nullable Bins bins) {}

  private final Recorder recorder;
  private final List<Name> names = new ArrayList<>();
  private long offset;
  private long tick;

  /** For one of about so many objects. */
  public ValueReplay(Period period, int objects) {
    recorder = new Recorder(period, objects);
  }

  public Recorder recorder() {
    return recorder;
  }

  /** Reads on. A chunk may repeat what has been read. */
  public void read(LoggedRecorder.Chunk chunk) {
    if (chunk.offset() > offset) {
      throw new IllegalStateException("values of object " + chunk.object() + " are missing");
    }
    ByteBuffer in = ByteBuffer.wrap(chunk.from(offset).bytes());
    offset += in.remaining();
    while (in.hasRemaining()) {
      long head = number(in);
      if (head == 0) {
        declare(in);
      } else {
        tick += head % 2 == 0 ? 0 : number(in);
        Name name = names.get((int) (head / 2 / LoggedRecorder.FORMS) - 1);
        record(name, value((int) (head / 2 % LoggedRecorder.FORMS), in));
      }
    }
  }

  /** Reads the tail that a recorder still holds, and returns the recorder that takes its place. */
  public Recorder replace(Recorder old, Address<?> owner) {
    LoggedRecorder stream = (LoggedRecorder) old;
    read(stream.tail(owner));
    return recorder.period.until() == Ticks.NEVER ? recorder : stream.continuing(recorder);
  }

  private void declare(ByteBuffer in) {
    byte kind = (byte) number(in);
    char[] text = new char[(int) number(in)];
    for (int at = 0; at < text.length; at++) {
      text[at] = (char) number(in);
    }
    Bins bins =
        kind == Recorder.HISTOGRAM
            ? new Bins(in.getDouble(), in.getDouble(), (int) number(in))
            : null;
    Name name = new Name(new String(text).intern(), kind, bins);
    names.add(name);
    recorder.declare(name.text, kind, bins);
  }

  private void record(Name name, long value) {
    if (name.bins != null) {
      recorder.histogram(name.text, name.bins, tick, Double.longBitsToDouble(value));
    } else if (name.kind == Recorder.TALLY) {
      recorder.observe(name.text, tick, Double.longBitsToDouble(value));
    } else if (name.kind == Recorder.LEVEL) {
      recorder.level(name.text, tick, Double.longBitsToDouble(value));
    } else {
      recorder.count(name.text, tick, value);
    }
  }

  private static long value(int form, ByteBuffer in) {
    if (form == LoggedRecorder.BITS) {
      return in.getLong();
    }
    long folded = number(in);
    long small = (folded >>> 1) ^ -(folded & 1);
    return form == LoggedRecorder.WHOLE ? Double.doubleToRawLongBits((double) small) : small;
  }

  private static long number(ByteBuffer in) {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }
}
