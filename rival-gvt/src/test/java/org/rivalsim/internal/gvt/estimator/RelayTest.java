package org.rivalsim.internal.gvt.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.clusters.ZoneGraph;
import org.rivalsim.internal.gvt.transit.Transit;

/** Rounds among lanes in a line, each of which sends a batch to the lane on either side. */
class RelayTest implements Relay.Links<String, Integer> {
  private static final ZoneGraph ONE_ZONE = new ZoneGraph(1, List.of(true), List.of());

  private final Rounds<Integer> rounds = new Rounds<>(Integer::sum);
  private List<Relay<String, Integer>> relays;

  /** The messages of the next hop. */
  private List<Runnable> inFlight = new ArrayList<>();

  private int[] reportsHeard;
  private int[] expected;
  private int mostCounts;
  private Report<Integer> whole;

  @ParameterizedTest
  @CsvSource({"2, 1, 2", "8, 4, 4", "64, 4, 6", "1024, 4, 10"})
  void noLaneHearsMoreThanFourReportsAndARoundTakesFewHops(int lanes, int mostReports, int hops) {
    relays = Relay.tree(0, lanes, this, Integer::sum);
    expected = new int[lanes];

    assertThat(round(lanes)).isEqualTo(hops);
    assertThat(Arrays.stream(reportsHeard).max()).hasValue(mostReports);
    assertThat(whole.news()).isEqualTo(lanes);
    assertThat(whole.gvt()).isEqualTo(1);
    assertThat(whole.isQuietAt(0)).isFalse();

    round(lanes);
    assertThat(expected).startsWith(1).endsWith(1);
    assertThat(Arrays.stream(expected).sum()).isEqualTo(2 * lanes - 2);
    assertThat(mostCounts).isLessThanOrEqualTo(2);
  }

  /** Returns its hops. */
  private int round(int lanes) {
    reportsHeard = new int[lanes];
    open(0, rounds.open(lanes, Ticks.NEVER, ONE_ZONE, ""));
    int hops = 0;
    for (; !inFlight.isEmpty(); hops++) {
      List<Runnable> arriving = inFlight;
      inFlight = new ArrayList<>();
      arriving.forEach(Runnable::run);
    }
    return hops;
  }

  private void open(int lane, Poll<String> received) {
    Poll<String> poll = relays.get(lane).open(received);
    expected[lane] = poll.expected().of(lane);
    Transit transit = new Transit();
    IntStream.of(lane - 1, lane + 1)
        .filter(to -> to >= 0 && to < poll.lanes())
        .forEach(transit::sending);
    List<Moment> floor = List.of(Moment.at(poll.lanes() - lane));
    relays.get(lane).add(new Report<>(poll.round(), 1, floor, floor, 0, true, transit.close(), 1));
  }

  @Override
  public void poll(int lane, Poll<String> poll) {
    inFlight.add(() -> open(lane, poll));
  }

  @Override
  public void report(int lane, Report<Integer> report) {
    reportsHeard[lane]++;
    mostCounts = Math.max(mostCounts, report.sent().size());
    inFlight.add(() -> relays.get(lane).add(report));
  }

  @Override
  public void reportAll(Report<Integer> report) {
    whole = rounds.add(report).report();
  }
}
