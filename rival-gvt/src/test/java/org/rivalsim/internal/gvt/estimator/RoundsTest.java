package org.rivalsim.internal.gvt.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.internal.event.Moment;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.gvt.clusters.ZoneGraph;
import org.rivalsim.internal.gvt.transit.Transit;

class RoundsTest {
  private static final List<Moment> NOTHING = List.of(Moment.NEVER);

  @Test
  void aBatchInTransitHoldsTheHorizonBackAndIsAwaited() {
    ZoneGraph oneZone = new ZoneGraph(2, List.of(true), List.of());
    Rounds<String> rounds = new Rounds<>(String::concat);
    Transit sender = new Transit();
    Transit receiver = new Transit();
    rounds.open(2, Ticks.NEVER, oneZone, "");

    assertThat(rounds.add(report(receiver, 50))).isNull();
    sender.carrying(0, 10, 0);
    long batch = sender.sending(1);
    assertThat(rounds.add(report(sender, 40)).report().gvt()).isEqualTo(10);

    Poll<String> poll = rounds.open(2, Ticks.NEVER, oneZone, "");
    assertThat(poll.clocks().get(0).horizon()).isEqualTo(Moment.at(12));
    assertThat(poll.expected().of(0)).isZero();
    assertThat(receiver.hasAll(poll.round(), poll.expected().of(1))).isFalse();
    receiver.received(batch);
    assertThat(receiver.hasAll(poll.round(), poll.forLanes(1, 2).expected().of(1))).isTrue();
  }

  private static Report<String> report(Transit lane, long earliestWork) {
    Moment floor = Moment.at(earliestWork).min(lane.earliestSent(0));
    return new Report<>(1, 1, List.of(floor), NOTHING, 0, true, lane.close(), "");
  }

  @Test
  void inputTimesFollowTheLinksBetweenClusters() {
    ZoneGraph chain =
        new ZoneGraph(
            0,
            List.of(false, false, false),
            List.of(new ZoneGraph.Link(0, 1, 5), new ZoneGraph.Link(1, 2, 7)));
    assertThat(chain.inputTimes(List.of(Moment.at(10), Moment.at(100), Moment.at(3))))
        .containsExactly(Moment.NEVER, Moment.at(15), Moment.at(22));
  }

  @Test
  void clustersAtZeroDistanceStillLetTheEarliestAdvance() {
    ZoneGraph pair = new ZoneGraph(0, List.of(true, true), List.of());
    assertThat(pair.inputTimes(List.of(Moment.at(10), Moment.at(20))))
        .containsExactly(new Moment(10, 2), new Moment(10, 1));
  }
}
