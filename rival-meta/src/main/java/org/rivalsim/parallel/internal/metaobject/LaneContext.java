package org.rivalsim.parallel.internal.metaobject;

import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.rollback.ProcessedEvent;
import org.rivalsim.parallel.internal.placement.RunPlan;
import org.rivalsim.parallel.internal.protocol.Behaviours;

/** All that a MetaObject asks of its lane. The lane orders requests, and carries what is sent. */
public interface LaneContext {
  /** What is counted for each group of objects, besides committed requests. */
  enum Count {
    ROLLED_BACK,
    ANTI_MESSAGES,
    NULL_MESSAGES,
    CLOSING_MESSAGES
  }

  /** The lane's entry for a MetaObject that waits. */
  interface Deadlines {}

  RunPlan plan();

  /** The safe horizon of the object's zone: nothing can arrive before it any more. */
  Moment horizon();

  /** How far past the horizon the lane's controller of optimism lets any object go. */
  long window();

  /** Whether safe work alone would leave the lane idle too often. */
  boolean needsSpeculation();

  /** No request at or after this tick is handled for now. */
  long fence();

  /** No request that the lane has yet to hand out is earlier than this. */
  Moment earliestPending();

  /** What a request takes on average. */
  float nanosPerRequest();

  Behaviours behaviours();

  /** Whether only committed messages may go to this object. */
  boolean isBeyondGateway(Address<?> target);

  /** Takes a request of the object's own, and hands it back in its window. */
  void schedule(Request request);

  /** Drops a request of the object's own that is not handled. */
  void annihilate(Request request);

  /** Takes a signal to another object. */
  void send(Signal signal);

  /** Takes what a committed request did. */
  void publish(Request request, ProcessedEvent.Output output);

  /** Learns that nothing which an object has done up to this tick can be undone. */
  void committedThrough(long time);

  /** Learns of a request that was handled, and may be undone. */
  void speculated(MetaObject meta, ProcessedEvent event);

  void undone(MetaObject meta, ProcessedEvent event);

  void count(MetaObject meta, Count what);

  /**
   * Says what the MetaObject keeps that the lane does not see.
   *
   * @param wake it is to advance once the horizon has passed this
   * @param due its earliest unfinished work, which holds GVT back
   * @return what to pass the next time; null if it keeps nothing
   */
  @Nullable Deadlines await(MetaObject meta, @Nullable Deadlines before, Moment wake, Moment due);

  /** Whether one more object may begin to keep snapshots, or those that do may go on. */
  boolean hasRoomForSnapshots();

  /** The latest snapshot of an object takes so many bytes more than the one before, or fewer. */
  void holdsSnapshots(int moreBytes);

  /** From now on the MetaObject has fossils to collect. */
  void keepsHistory(MetaObject meta);

  /** The MetaObject may have a null message to offer or to demand. */
  void promisesChanged(MetaObject meta);

  /** The MetaObject has a new behaviour, and may want requests from further ahead. */
  void retuned(MetaObject meta);

  void warn(MetaObject meta, String deed);
}
