package org.rivalsim.parallel.internal.transport;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Signal;
import org.rivalsim.internal.gvt.transit.Transit;
import org.rivalsim.parallel.internal.metaobject.AntiMessage;

/** Gathers what a lane sends to others during a slice, and has it counted as in transit. */
public final class Outbox {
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

  private final Transit transit;
  private final BiConsumer<Integer, Batch> post;

  /** Only the lanes that it has sent to, so that its size does not grow with the others. */
  private final Map<Integer, Neighbour> neighbours = new HashMap<>();

  private final List<Neighbour> loaded = new ArrayList<>();

  public Outbox(Transit transit, BiConsumer<Integer, Batch> post) {
    this.transit = transit;
    this.post = post;
  }

  /** A request, or the one that an anti-message cancels. */
  public static @Nullable Request requestOf(Signal signal) {
    if (signal instanceof Request request) {
      return request;
    }
    return signal instanceof AntiMessage anti ? anti.request : null;
  }

  public void add(int lane, Signal signal, int zone) {
    neighbour(lane).signals.add(signal);
    Request request = requestOf(signal);
    if (request != null) {
      count(request, zone);
    }
  }

  /** Notes that a request is on its way into a zone. */
  public void count(Request request, int zone) {
    transit.carrying(zone, request.arrival, request.depth);
  }

  /** Has the next flush send a batch to a lane, be it empty. */
  public void address(int lane) {
    neighbour(lane);
  }

  public void flush(Batch.@Nullable Promise promise) {
    for (Neighbour neighbour : loaded) {
      List<Signal> signals = neighbour.signals;
      neighbour.loaded = false;
      neighbour.signals = new ArrayList<>(Math.min(1024, signals.size() + signals.size() / 4 + 4));
      post.accept(neighbour.lane, new Batch(transit.sending(neighbour.lane), signals, promise));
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
