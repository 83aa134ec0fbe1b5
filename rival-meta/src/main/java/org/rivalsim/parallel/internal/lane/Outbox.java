package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.gvt.transit.Transit;
import org.rivalsim.parallel.internal.metaobject.AntiMessage;

/** Gathers what a lane sends to others during a slice, and has it counted as in transit. */
final class Outbox {
  private static final int SEARCHED = 8;

  /** What is gathered for one lane. */
  private static final class Neighbour {
    final int lane;
    boolean loaded;
    ArrayList<Signal> signals = new ArrayList<>();

    Neighbour(int lane) {
      this.lane = lane;
    }
  }

  private final int own;
  private final Transit transit;
  private final Post post;

  /** Only the lanes that it has sent to, so that its size does not grow with the others. */
  private final Map<Integer, Neighbour> neighbours = new HashMap<>();

  private final List<Neighbour> loaded = new ArrayList<>();

  Outbox(int own, Transit transit, Post post) {
    this.own = own;
    this.transit = transit;
    this.post = post;
  }

  /** A request, or the one that an anti-message cancels. */
  static @Nullable Request requestOf(Signal signal) {
    if (signal instanceof Request request) {
      return request;
    }
    return signal instanceof AntiMessage anti ? anti.request : null;
  }

  void add(int lane, Signal signal, int zone) {
    neighbour(lane).signals.add(signal);
    Request request = requestOf(signal);
    if (request != null) {
      transit.carrying(zone, request.arrival, request.depth);
    }
  }

  /** Has the next flush send a batch to each of so many lanes, be it empty. */
  void addressAll(int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      if (lane != own) {
        neighbour(lane);
      }
    }
  }

  /** Takes the promise for the batches; 0 for none. */
  void flush(long promise) {
    for (Neighbour neighbour : loaded) {
      List<Signal> signals = neighbour.signals;
      neighbour.loaded = false;
      neighbour.signals = new ArrayList<>(Math.min(1024, signals.size() + signals.size() / 4 + 4));
      post.send(neighbour.lane, new Batch(transit.sending(neighbour.lane), signals, own, promise));
    }
    loaded.clear();
  }

  private Neighbour neighbour(int lane) {
    for (int at = 0; at < loaded.size() && at < SEARCHED; at++) {
      if (loaded.get(at).lane == lane) {
        return loaded.get(at);
      }
    }
    Neighbour neighbour = neighbours.computeIfAbsent(lane, Neighbour::new);
    if (!neighbour.loaded) {
      neighbour.loaded = true;
      loaded.add(neighbour);
    }
    return neighbour;
  }
}
