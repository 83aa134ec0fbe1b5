package org.rivalsim.process;

import org.jspecify.annotations.Nullable;
import org.rivalsim.process.internal.Waits;

/**
 * An amount of something, such as fuel or money, that processes add to and draw from.
 *
 * <p>Takers are served in order of arrival, and so are putters: one whose amount is too large holds
 * up those behind it. An amount that misses by a rounding error, one part in 10^12, is served.
 *
 * <p>It records {@code NAME.level}, {@code .line}, {@code .wait} and {@code .gaveUp}. One with a
 * finite capacity also records {@code .utilization}, and the line for room under {@code NAME.room}.
 */
public final class Container extends Facility {
  private static final double ROUNDING = 1e-12;

  private final double capacity;
  private final @Nullable Meter room;
  private final Line<Transfer> takers = new Line<>();
  private final Line<Transfer> putters = new Line<>();
  private double level;

  /** The highest level so far, which sets the size of the rounding errors. */
  private double highest;

  Container(Scheduler scheduler, String name, double capacity, double level) {
    super(scheduler, Meter.Kind.CONTAINER, name);
    if (!(capacity > 0 && level >= 0 && level <= capacity && Double.isFinite(level))) {
      throw Checks.refusal(
          "%s needs a capacity above 0 and a finite level from 0 to that, not %s and %s"
              .formatted(this, capacity, level));
    }
    this.capacity = capacity;
    this.level = level;
    highest = level;
    boolean bounded = Double.isFinite(capacity);
    room = bounded ? scheduler.meter(Meter.Kind.ROOM, name + ".room") : null;
    meter.use(0, level, 0, bounded ? capacity : 0);
  }

  /** Adds an amount, and waits for room if need be. While there is room, any code may call this. */
  @Waits
  public void put(double amount) {
    ProcessState process = scheduler.waiterIfAny();
    if (process != null && room != null) {
      process.happens(putting(amount), Double.POSITIVE_INFINITY);
    } else if (!offer(amount)) {
      throw scheduler.cannotWait("put() into the full " + this);
    }
  }

  /**
   * Adds an amount if there is room for all of it and nobody waits for room; says whether it did.
   */
  public boolean offer(double amount) {
    return tryTransfer(putters, checked(amount));
  }

  /** Waits until this much is there, and takes it. */
  @Waits
  public void take(double amount) {
    take(amount, Double.POSITIVE_INFINITY);
  }

  /** Waits at most {@code patience} to take an amount, and says whether it did. */
  @Waits
  public boolean take(double amount, double patience) {
    return scheduler.waiter("take()").happens(taking(amount), patience);
  }

  /** A {@link #put} that is not yet waited for. */
  public Wait putting(double amount) {
    return new Transfer(this, putters, checked(amount));
  }

  /** A {@link #take(double)} that is not yet waited for. */
  public Wait taking(double amount) {
    return new Transfer(this, takers, -checked(amount));
  }

  /** The amount in it. */
  public double level() {
    return level;
  }

  /** The most that it can hold. */
  public double capacity() {
    return capacity;
  }

  /** The number of takers that wait. */
  public int waiting() {
    return takers.size();
  }

  private double checked(double amount) {
    if (!(amount >= 0 && amount <= capacity && Double.isFinite(amount))) {
      throw Checks.refusal(
          "an amount for %s must be finite and from 0 to its capacity of %s, not %s"
              .formatted(this, capacity, amount));
    }
    return amount;
  }

  private boolean tryTransfer(Line<Transfer> line, double change) {
    if (!line.isEmpty() || !allows(change)) {
      return false;
    }
    apply(change, null);
    serve();
    return true;
  }

  private boolean allows(double change) {
    double slack = ROUNDING * Math.max(highest, Math.abs(change));
    return level + change >= -slack && level + change <= capacity + slack;
  }

  private void apply(double change, @Nullable ProcessState waited) {
    if (scheduler.isTraced()) {
      scheduler.activities().moved(this, change, waited);
    }
    double before = level;
    level = Math.max(0, Math.min(capacity, level + change));
    highest = Math.max(highest, level);
    meter.use(before, level, 0, 0);
  }

  @Override
  void serve() {
    boolean served = true;
    while (served) {
      served = serveFirst(takers) || serveFirst(putters);
    }
  }

  private boolean serveFirst(Line<Transfer> line) {
    Transfer first = line.first();
    if (first == null || !allows(first.change)) {
      return false;
    }
    line.remove(first);
    apply(first.change, first.waiter);
    first.complete();
    return true;
  }

  private static final class Transfer extends Wait {
    private final Container container;
    private final Line<Transfer> line;
    final double change;

    Transfer(Container container, Line<Transfer> line, double change) {
      super(container.scheduler);
      this.container = container;
      this.line = line;
      this.change = change;
    }

    @Override
    boolean tryNow(ProcessState process) {
      return container.tryTransfer(line, change);
    }

    @Override
    void enter(ProcessState process) {
      line.add(this);
    }

    @Override
    void leave() {
      line.remove(this);
      scheduler.serveSoon(container);
    }

    @Override
    @Nullable Meter meter() {
      return line == container.takers ? container.meter : container.room;
    }

    @Override
    public String toString() {
      return (line == container.takers ? "" : "room in ") + container;
    }
  }
}
