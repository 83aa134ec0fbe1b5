package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.internal.Request;
import org.rivalsim.internal.Signal;
import org.rivalsim.internal.gvt.Moment;
import org.rivalsim.internal.gvt.Transit;

/** Gathers what a lane sends to others during a slice, and has it counted as in transit. */
final class Outbox {
  private final Transit transit;
  private final Post post;
  private final List<List<Signal>> byLane = new ArrayList<>();
  private final List<Integer> filled = new ArrayList<>();

  Outbox(int lanes, Transit transit, Post post) {
    this.transit = transit;
    this.post = post;
    while (byLane.size() < lanes) {
      byLane.add(new ArrayList<>());
    }
  }

  void add(int lane, Signal signal) {
    List<Signal> signals = byLane.get(lane);
    if (signals.isEmpty()) {
      filled.add(lane);
    }
    signals.add(signal);
  }

  /** Notes a request, or the one that an anti-message cancels, on its way into a zone. */
  void carrying(int zone, Request request) {
    transit.carrying(zone, new Moment(request.arrival, request.depth));
  }

  void flush() {
    for (int lane : filled) {
      List<Signal> signals = byLane.get(lane);
      byLane.set(lane, new ArrayList<>(signals.size() + 8));
      post.send(lane, new Batch(transit.sending(lane), signals));
    }
    filled.clear();
  }
}
