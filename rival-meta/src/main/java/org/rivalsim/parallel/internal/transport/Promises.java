package org.rivalsim.parallel.internal.transport;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.internal.placement.LaneLinks;

/**
 * Chandy-Misra between lanes: the promises that one lane has had from its neighbours, and those
 * that it makes. They move its horizon between two GVT rounds. Rounds alone would do, and take over
 * whenever a promise is missing.
 */
public final class Promises {
  private final int lane;
  private final Outbox outbox;
  private LaneLinks links;
  private LaneLinks.Neighbours neighbours;

  /** By sender; -1 until it has promised. */
  private long[] received = {};

  private long firstRound;
  private boolean owesAnswer;
  private long hurried;
  private Batch.@Nullable Promise given;

  public Promises(int lane, LaneLinks links, Outbox outbox) {
    this.lane = lane;
    this.outbox = outbox;
    this.links = links;
    neighbours = links.of(lane);
  }

  /** A frozen round may be followed by a migration, which no earlier promise has foreseen. */
  public void restartAfter(long round, LaneLinks current) {
    links = current;
    neighbours = current.of(lane);
    received = new long[neighbours.senders().length];
    Arrays.fill(received, -1);
    firstRound = round + 1;
    hurried = 0;
    given = null;
  }

  public void accept(Batch batch) {
    Batch.Promise promise = batch.promise();
    if (promise != null && batch.round() >= firstRound) {
      int sender = Arrays.binarySearch(neighbours.senders(), promise.lane());
      if (sender >= 0) {
        received[sender] = promise.time();
        owesAnswer |= promise.earned();
      }
    }
  }

  /**
   * The tick before which nothing can come from another lane; 0 if the promises do not tell.
   *
   * @param floor the lane's own earliest unfinished work
   * @param hasCreated whether the lane may host a created object, to which anyone may send
   */
  public long earliestInput(long floor, boolean hasCreated) {
    if (!neighbours.arePromising() || (hasCreated && !neighbours.areAll())) {
      return 0;
    }
    // The lane may yet create an object, but no other lane can hear of that before this.
    long earliest =
        neighbours.areAll() && hasCreated ? Ticks.NEVER : Ticks.plus(floor, links.shortest());
    for (int sender = 0; sender < received.length; sender++) {
      long lookahead = hasCreated ? links.lookahead() : neighbours.lookaheads()[sender];
      earliest =
          Math.min(earliest, received[sender] < 0 ? 0 : Ticks.plus(received[sender], lookahead));
    }
    return earliest;
  }

  /**
   * Promises that nothing more comes of a request before a tick. A lane without work sends that on
   * its own only in answer to a lane with work, so idle lanes do not creep on by null messages.
   */
  public void make(long time, boolean earned) {
    if (links.shortest() > 0 && (given == null || time > given.time())) {
      given = new Batch.Promise(lane, time, earned);
      for (int at = 0; (earned || owesAnswer) && at < neighbours.receivers().length; at++) {
        outbox.address(neighbours.receivers()[at]);
      }
      owesAnswer = false;
    }
  }

  /**
   * Whether the promise has moved by half a lookahead since this was last true. Of lanes that wait
   * for each other, the hindmost can always move by a whole one, so smaller steps need not hurry.
   */
  public boolean takeProgress() {
    if (given == null || given.time() - hurried <= links.shortest() / 2) {
      return false;
    }
    hurried = given.time();
    return true;
  }

  /** The latest promise, which rides on every batch. */
  public Batch.@Nullable Promise given() {
    return given;
  }
}
