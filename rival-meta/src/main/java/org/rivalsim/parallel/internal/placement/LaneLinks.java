package org.rivalsim.parallel.internal.placement;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Inputs;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;

/** Which lanes can send to which under one table, and how soon. Immutable. */
public final class LaneLinks {
  /** A lane with more receivers than this sends no promises: rounds cost less than those would. */
  private static final int MOST_RECEIVERS = 8;

  /**
   * One lane's neighbours.
   *
   * @param senders the lanes that can send to it, ascending; none unless they are promising
   * @param lookaheads for each sender, the least delay of a request from there
   * @param receivers the lanes to which it sends promises
   * @param arePromising whether every lane that can send to it sends promises too
   * @param areAll whether all other lanes in use can send to it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Neighbours(
      int[] senders, long[] lookaheads, int[] receivers, boolean arePromising, boolean areAll) {}

  private final LaneTable table;
  private final long lookahead;
  private final BitSet inUse = new BitSet();

  /** The lanes with an object to which anyone may send. */
  private final BitSet open = new BitSet();

  /** For each lane, the shortest declared link from each other lane. */
  private final Map<Integer, Map<Integer, Long>> into = new HashMap<>();

  private final Map<Integer, BitSet> outOf = new HashMap<>();
  private long shortest = Ticks.NEVER;

  LaneLinks(Blueprint run, LaneTable table) {
    this.table = table;
    lookahead = run.lookahead();
    for (int unit = 0; unit < run.size() + LaneTable.BUCKETS; unit++) {
      int lane = table.laneOfUnit(unit);
      if (lane != LaneTable.WITH_ANCESTOR) {
        add(lane, unit < run.size() ? run.address(unit).inputs() : null);
      }
    }
    shortest = open.isEmpty() || inUse.cardinality() == 1 ? shortest : lookahead;
  }

  private void add(int lane, @Nullable Inputs inputs) {
    inUse.set(lane);
    if (inputs == null) {
      open.set(lane);
      return;
    }
    for (int link = 0; link < inputs.size(); link++) {
      int sender = table.laneOfUnit(inputs.sender(link));
      if (sender != lane) {
        into.computeIfAbsent(lane, first -> new HashMap<>())
            .merge(sender, inputs.lookahead(link), Math::min);
        outOf.computeIfAbsent(sender, first -> new BitSet()).set(lane);
        shortest = Math.min(shortest, inputs.lookahead(link));
      }
    }
  }

  public LaneTable table() {
    return table;
  }

  /** The model's own, which is all that holds for a request to a created object. */
  public long lookahead() {
    return lookahead;
  }

  /** The least delay of a request to a declared object of another lane. */
  public long shortest() {
    return shortest;
  }

  public Neighbours of(int lane) {
    Map<Integer, Long> links = into.getOrDefault(lane, Map.of());
    int[] senders =
        inUse.stream()
            .filter(other -> other != lane && (open.get(lane) || links.containsKey(other)))
            .toArray();
    boolean arePromising =
        shortest > 0
            && inUse.get(lane)
            && Arrays.stream(senders).allMatch(sender -> receivers(sender).length > 0);
    int[] heard = arePromising ? senders : new int[0];
    return new Neighbours(
        heard,
        Arrays.stream(heard)
            .mapToLong(sender -> open.get(lane) ? lookahead : links.getOrDefault(sender, 0L))
            .toArray(),
        inUse.get(lane) ? receivers(lane) : new int[0],
        arePromising,
        senders.length == inUse.cardinality() - 1);
  }

  private int[] receivers(int lane) {
    BitSet receivers = (BitSet) open.clone();
    receivers.or(outOf.getOrDefault(lane, open));
    receivers.clear(lane);
    return receivers.cardinality() > MOST_RECEIVERS ? new int[0] : receivers.stream().toArray();
  }
}
