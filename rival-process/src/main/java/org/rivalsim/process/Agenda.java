package org.rivalsim.process;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Timer;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.Layered.Layer;
import org.rivalsim.internal.object.ObjectState;

/**
 * The times at which a site's waits run out, behind one timer of the engine's for the earliest.
 * Most patience is never used up, and so costs the engine nothing.
 */
final class Agenda {
  /** The message of that timer. */
  enum Wake {
    PROCESSES
  }

  /** Ends a process's delay or patience, or a wait that it has made. It can be set again. */
  static final class Alarm extends PriorityLine.Entry {
    private final ProcessState process;
    private final @Nullable Wait wait;
    private boolean set;

    Alarm(ProcessState process, @Nullable Wait wait) {
      this.process = process;
      this.wait = wait;
    }

    boolean isDue(long tick) {
      return set && rank <= tick;
    }

    void ring() {
      if (wait == null) {
        process.timeIsUp();
      } else {
        wait.timeIsUp();
      }
    }
  }

  private final PriorityLine<Alarm> alarms = new PriorityLine<>(false);
  private long alarmsEver;
  private @Nullable Timer timer;
  private long timerTick;

  /** The alarms from this one on were set since the timer fired, and wait for the next. */
  private long firstUnripe;

  boolean isEmpty() {
    return alarms.size() == 0;
  }

  void set(Alarm alarm, double delay, ObjectState site) {
    if (delay != Double.POSITIVE_INFINITY) {
      alarm.rank = Ticks.plus(site.lvt(), Layer.ticksOf(site).of(delay));
      alarm.order = alarmsEver++;
      alarm.set = true;
      alarms.add(alarm);
    }
  }

  void cancel(@Nullable Alarm alarm) {
    if (alarm != null && alarm.set) {
      alarm.set = false;
      alarms.remove(alarm);
    }
  }

  void timerFired() {
    timer = null;
    firstUnripe = alarmsEver;
  }

  /** Rings the next alarm that was due when the timer fired, and says whether there was one. */
  boolean ringNext(long tick) {
    Alarm first = alarms.first();
    if (first == null || first.rank > tick || first.order >= firstUnripe) {
      return false;
    }
    cancel(first);
    first.ring();
    return true;
  }

  /** Says whose time is up next, and where that process waits. */
  String describeNext() {
    Alarm first = Objects.requireNonNull(alarms.first());
    return "time is up for "
        + first.process.describePlace()
        + (alarms.firstIsTied() ? " and others" : "");
  }

  /** Called at the end of each request. */
  void updateTimer(ObjectState site) {
    Alarm first = alarms.first();
    if (timer != null && (first == null || first.rank != timerTick)) {
      site.actions().cancel(timer);
      timer = null;
    }
    if (timer == null && first != null) {
      timerTick = first.rank;
      // Past 2^52 ticks a delay may round. If the timer then comes early, it is set again.
      timer = site.actions().scheduleAt(Wake.PROCESSES, timerTick);
    }
  }
}
