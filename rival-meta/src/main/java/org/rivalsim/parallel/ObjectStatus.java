package org.rivalsim.parallel;

import org.rivalsim.EventCounts;
import org.rivalsim.Tuning;

/** What a MetaObject says of itself. Times are in model units. Only Rival implements this. */
public interface ObjectStatus {
  /** The object's name. */
  String name();

  /** The glob of its group; {@code *} if it is in none. */
  String group();

  /** The lane that hosts it. */
  int lane();

  /** Whether it and its MetaObject are actors just now, or fused. */
  default Hosting hosting() {
    return Hosting.ACTORS;
  }

  /** Its protocol, both windows as they stand, its cancellation and its cluster if it has one. */
  Tuning tuning();

  /** The receive window in force: the least of its aggressiveness and of its lane's bound. */
  default double window() {
    return tuning().aggressiveness().orElse(0);
  }

  /** Local virtual time: how far it has run, speculation included. */
  double lvt();

  /** Its safe horizon: nothing can arrive before this any more. */
  double egvt();

  /** The arrival of its next request; infinite if it has none. */
  double next();

  /** The length of its requestQ: requests not handled yet. */
  int pending();

  /** Requests handled but not yet committed. */
  int uncommitted();

  /** The length of its outQ: messages that its send window or gateway holds back. */
  int withheld();

  /** What it has done so far. */
  EventCounts events();
}
