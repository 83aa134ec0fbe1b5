package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Event;
import org.rivalsim.Shared;
import org.rivalsim.Timer;

/**
 * A facility whose plans an experiment may replace at its branch. Until then it does just what a
 * {@link Facility} does.
 */
final class BranchingFacility extends Facility {
  /** A batch that was drawn before the branch, and comes after it or never. */
  private record Coming(
      int station, int stream, long number, Inflow.Drawn drawn, @Nullable Timer timer) {}

  private final Shared<Changes> changes;
  private final List<Integer> stations;
  private final List<Coming> coming = new ArrayList<>();
  private boolean replanned;

  BranchingFacility(Shared<Layout> layout, int namesake, Shared<Changes> changes) {
    super(layout, namesake);
    this.changes = changes;
    stations = List.copyOf(layout.get().grouping().members(namesake));
  }

  @Override
  void expect(Node node, int stream, long number) {
    double time = changes.get().time();
    if (now() >= time) {
      super.expect(node, stream, number);
      return;
    }
    Inflow.Drawn drawn =
        node.plan()
            .inflows
            .get(stream)
            .nextAcross(time, number, now(), arrivalStream(node, stream));
    Batch batch = drawn.batch();
    if (batch != null && batch.time() < time) {
      await(node, stream, number, batch);
    } else {
      Timer timer =
          batch == null
              ? null
              : schedule(new FromOutside(node.index, stream, number, batch), batch.time() - now());
      coming.add(new Coming(node.index, stream, number, drawn, timer));
    }
  }

  /** As a change of shift does, the new plans come before the arrivals of their time. */
  @Override
  protected void receive(Event event) {
    if (!replanned && now() >= changes.get().time() && !(event instanceof Wake)) {
      replanned = true;
      if (stations.stream().anyMatch(changes.get().stations()::containsKey)) {
        super.receive(new Replan());
      }
    }
    if (!(event instanceof Replan)) {
      super.receive(event);
    }
  }

  @Override
  void replan() {
    Map<Integer, Map<Integer, Double>> changed = changes.get().stations();
    stations.stream().filter(changed::containsKey).forEach(station -> node(station).advance());
    for (Coming next : coming) {
      if (changed.getOrDefault(next.station, Map.of()).containsKey(next.stream)
          && (next.timer == null || cancel(next.timer))) {
        Node node = node(next.station);
        Inflow inflow = node.plan().inflows.get(next.stream);
        await(
            node,
            next.stream,
            next.number,
            inflow.retime(changes.get().time(), next.drawn, arrivalStream(node, next.stream)));
      }
    }
  }
}
