package org.rivalsim.internal.stats;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Since;
import org.rivalsim.stats.Bins;

/**
 * One object's statistics, which roll back with it. Ticks never decrease.
 *
 * <p>A value is first noted in a log, which goes into the series when it is full. A request then
 * writes to one place in memory instead of to several for each name, and an object that records
 * little never needs series, which take some hundred bytes each.
 *
 * <p>A copy shares everything with its original. Whichever of them then records copies just what it
 * changes.
 */
public sealed class Recorder permits LoggedRecorder {
  private static final long BYTES_PER_SERIES = 200;
  private static final int MOST_SCANNED = 8;
  private static final String[] NO_NAMES = {};
  private static final Series[] NO_SERIES = {};
  private static final byte[] NO_KINDS = {};

  static final byte TALLY = 0;
  static final byte LEVEL = 1;
  static final byte COUNTER = 2;
  static final byte HISTOGRAM = 3;

  // The length of a log, in entries. All logs of a run together stay within a few megabytes.
  private static final int FIRST_LOG = 4;
  private static final int SHORT_LOG = 32;
  private static final int LONG_LOG = 256;
  private static final int ALL_LOGS = 1 << 18;

  /**
   * An entry is two longs: the ticks since the first entry above its name's index, then a value.
   */
  private static final int INDEX_BITS = 20;

  final Period period;

  /** It ends in nulls where it has room to grow. */
  String[] names = NO_NAMES;

  /** Null, or absent, for a name whose values are all in the log. */
  private @Nullable Series[] series = NO_SERIES;

  /** Null if it was read from format 2, until it is needed. */
  @Since(3)
  private byte @Nullable [] kinds = NO_KINDS;

  /** Copies share it, and only the one that made it appends in place. */
  @Since(3)
  private long @Nullable [] log;

  @Since(3)
  private long firstTick;

  @Since(3)
  private short logged;

  @Since(3)
  private short mostLogged;

  /** How many entries can be in the log before it must be replaced or emptied. */
  private transient short room;

  private transient boolean logIsShared;

  /** Marks the series that only this recorder holds. Null while it shares even their array. */
  private transient @Nullable Object owner;

  private transient boolean ownsNames;
  private transient int @Nullable [] index;

  /** For one of about so many objects. */
  public Recorder(Period period, int objects) {
    this.period = period;
    // A time series may grow too long, which must fail the call that makes it so.
    int length = Math.max(SHORT_LOG, Math.min(LONG_LOG, ALL_LOGS / objects));
    mostLogged = (short) (period.seriesNames() != null ? 0 : length);
  }

  public void observe(String name, long tick, double value) {
    record(indexOf(name, TALLY), tick, finite(name, value));
  }

  public void level(String name, long tick, double value) {
    record(indexOf(name, LEVEL), tick, finite(name, value));
  }

  public void count(String name, long tick, long amount) {
    if (amount != (int) amount) {
      flush();
      mostLogged = 0; // The total may overflow, which must fail the call that makes it so.
      room = 0;
    }
    record(indexOf(name, COUNTER), tick, amount);
  }

  public void histogram(String name, Bins bins, long tick, double value) {
    int at = declare(name, HISTOGRAM, Objects.requireNonNull(bins, "bins"));
    long bits = finite(name, value);
    if (tick >= period.warmup()) {
      ((HistogramSeries) writable(at)).add(bins, value);
      recorded(at, tick, bits);
    }
  }

  /** Returns the index of a name, which is added if it is new. Only a histogram has bins. */
  int declare(String name, byte kind, @Nullable Bins bins) {
    int at = indexOf(name, kind);
    if (bins != null && (at >= series.length || series[at] == null)) {
      put(at, new HistogramSeries(bins));
    }
    return at;
  }

  Bins binsOf(int at) {
    return ((HistogramSeries) Objects.requireNonNull(series[at])).bins();
  }

  /** Hears each value that has been recorded, with the index of its name. */
  void recorded(int at, long tick, long value) {}

  public Recorder copy() {
    return copyInto(new Recorder(period, 1));
  }

  Recorder copyInto(Recorder copy) {
    owner = null;
    ownsNames = false;
    logIsShared = true;
    copy.names = names;
    copy.kinds = kinds;
    copy.series = series;
    copy.index = index;
    copy.log = log;
    copy.firstTick = firstTick;
    copy.logged = logged;
    copy.mostLogged = mostLogged;
    return copy;
  }

  /** What a copy comes to occupy, if a few of its series change. */
  public long estimateBytes() {
    return 64 + 4L * series.length + BYTES_PER_SERIES * Math.min(series.length, 4);
  }

  /** Whether it has only a short log, from which its series are quickly made again. */
  boolean isBrief() {
    return series.length == 0 && logged <= SHORT_LOG;
  }

  /** Copies of its series as they stand at a tick, in the order of {@link #names}. */
  Series[] closed(long endTick) {
    Recorder full = copy();
    full.flush();
    Series[] closed = new Series[size()];
    for (int at = 0; at < closed.length; at++) {
      closed[at] = full.writable(at);
      closed[at].close(endTick - period.warmup());
    }
    return closed;
  }

  private void record(int at, long tick, long value) {
    long since = tick - firstTick;
    if (logged < room && (since >>> (Long.SIZE - INDEX_BITS) | at >>> INDEX_BITS) == 0) {
      append(since << INDEX_BITS | at, value);
    } else {
      recordAfterMakingRoom(at, tick, value);
    }
    recorded(at, tick, value);
  }

  private void append(long head, long value) {
    long[] entries = Objects.requireNonNull(log);
    entries[2 * logged] = head;
    entries[2 * logged++ + 1] = value;
  }

  private void recordAfterMakingRoom(int at, long tick, long value) {
    boolean direct = mostLogged == 0 || at >>> INDEX_BITS != 0;
    if (direct || logged >= mostLogged || (tick - firstTick) >>> (Long.SIZE - INDEX_BITS) != 0) {
      flush();
    }
    if (direct) {
      apply(at, tick, value);
      return;
    }
    if (log == null || logged >= room) {
      int had = log == null ? 0 : log.length / 2;
      room = (short) Math.min(mostLogged, logged < had ? had : had + Math.max(FIRST_LOG, had / 2));
      log = log == null ? new long[2 * room] : Arrays.copyOf(log, 2 * room);
      logIsShared = false;
    }
    firstTick = logged == 0 ? tick : firstTick;
    append((tick - firstTick) << INDEX_BITS | at, value);
  }

  private void flush() {
    long[] entries = log;
    int length = 2 * logged;
    logged = 0;
    room = logIsShared ? 0 : room;
    for (int at = 0; entries != null && at < length; at += 2) {
      long head = entries[at];
      apply(
          (int) head & ((1 << INDEX_BITS) - 1), firstTick + (head >>> INDEX_BITS), entries[at + 1]);
    }
  }

  private void apply(int at, long tick, long value) {
    Series found = writable(at);
    if (found instanceof LevelSeries level) {
      level.set(tick - period.warmup(), Double.longBitsToDouble(value));
    } else if (tick >= period.warmup()) {
      // What is recorded as an object finishes, at until, belongs to the last batch.
      long since = Math.max(0, Math.min(tick, period.until() - 1) - period.warmup());
      if (found instanceof TallySeries tally) {
        tally.add(since, Double.longBitsToDouble(value));
      } else {
        ((CounterSeries) found).add(since, value);
      }
    }
  }

  private Series writable(int at) {
    Series found = at < series.length ? series[at] : null;
    if (found == null) {
      return put(at, newSeries(names[at], kinds()[at]));
    }
    return owner != null && found.owner == owner ? found : put(at, found.copy());
  }

  private Series newSeries(String name, byte kind) {
    return switch (kind) {
      case TALLY -> new TallySeries(period, name);
      case LEVEL -> new LevelSeries(new Batches(period, name));
      default -> new CounterSeries(new Batches(period, name));
    };
  }

  private Series put(int at, Series own) {
    if (owner == null || at >= series.length) {
      owner = owner != null ? owner : new Object();
      series = Arrays.copyOf(series, names.length);
    }
    own.owner = owner;
    series[at] = own;
    return own;
  }

  /** The index of a name, which is added if it is new. */
  private int indexOf(String name, byte kind) {
    int at = index != null ? NameIndex.find(index, names, name) : scan(name);
    return at >= 0 && kinds != null && kinds[at] == kind ? at : indexOfAnother(name, kind);
  }

  /** Names are nearly always literals, which their identity finds. */
  private int scan(String name) {
    for (int at = 0; at < names.length; at++) {
      if (names[at] == name) {
        return names.length > MOST_SCANNED ? -1 : at;
      }
    }
    return -1;
  }

  private int indexOfAnother(String name, byte kind) {
    if (index == null && names.length > MOST_SCANNED) {
      index = NameIndex.of(names, size());
    }
    int at =
        index != null ? NameIndex.find(index, names, name) : Arrays.asList(names).indexOf(name);
    if (at >= 0 && kinds()[at] != kind) {
      throw twoKinds(name);
    }
    return at >= 0 ? at : add(name, kind);
  }

  private int add(String name, byte kind) {
    int at = size();
    if (at < MOST_SCANNED) {
      Names shared = Names.after(names, kinds(), name, kind);
      names = shared.names();
      kinds = shared.kinds();
      return at;
    }
    if (at == names.length || !ownsNames) {
      int length = at < names.length ? names.length : at + at / 2;
      index = index == null || length > names.length ? null : index.clone();
      kinds = Arrays.copyOf(kinds(), length);
      names = Arrays.copyOf(names, length);
      ownsNames = true;
    }
    names[at] = name;
    kinds()[at] = kind;
    if (index != null) {
      NameIndex.add(index, names, at);
    }
    return at;
  }

  byte[] kinds() {
    if (kinds == null) {
      kinds = new byte[names.length];
      for (int at = 0; at < kinds.length; at++) {
        Series one = series[at];
        kinds[at] =
            one instanceof TallySeries
                ? TALLY
                : one instanceof LevelSeries
                    ? LEVEL
                    : one instanceof CounterSeries ? COUNTER : HISTOGRAM;
      }
    }
    return kinds;
  }

  /** The number of names. */
  private int size() {
    int low = 0;
    for (int high = names.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (names[middle] != null) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  static <S extends Series> S as(Class<S> kind, String name, Series found) {
    if (!kind.isInstance(found)) {
      throw twoKinds(name);
    }
    return kind.cast(found);
  }

  private static IllegalArgumentException twoKinds(String name) {
    return new IllegalArgumentException("'" + name + "' names two kinds of statistic");
  }

  /** Returns the value's bits. */
  private static long finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("'" + name + "' cannot record " + value);
    }
    return Double.doubleToRawLongBits(value);
  }
}
