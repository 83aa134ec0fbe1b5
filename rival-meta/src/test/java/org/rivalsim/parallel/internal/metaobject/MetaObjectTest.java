package org.rivalsim.parallel.internal.metaobject;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Request;

/** The cases of McAffer (1990), sections 3 and 4.4.5, on one queue of requests with EGVT at 20. */
class MetaObjectTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static OneObjectLane queueUnder(Tuning tuning) {
    OneObjectLane lane = new OneObjectLane(tuning);
    lane.request(49, "c");
    lane.request(10, "a");
    lane.request(80, "d");
    lane.request(30, "b");
    lane.runAt(20);
    return lane;
  }

  @Test
  void atAggressivenessZeroOnlyWhatLiesBeforeEgvtIsProcessed() {
    OneObjectLane lane = queueUnder(Tuning.uds(0, 0));

    assertThat(lane.diary()).isEqualTo("a");
    assertThat(lane.meta.requestQ()).hasSize(3);
    assertThat(lane.meta.uncommitted()).isEmpty();
  }

  @Test
  void theReceiveWindowReachesItsAggressivenessPastEgvtAndMovesWithIt() {
    OneObjectLane lane = queueUnder(Tuning.uds(INF, 30));
    assertThat(lane.diary()).isEqualTo("a b c");

    lane.runAt(49);
    assertThat(lane.diary()).isEqualTo("a b c");
    lane.runAt(50);
    assertThat(lane.diary()).isEqualTo("a b c d");
  }

  @Test
  void messagesBeyondTheSendWindowWaitInTheOutQ() {
    OneObjectLane lane = queueUnder(Tuning.uds(10, INF));
    assertThat(lane.diary()).isEqualTo("a b c d");
    assertThat(lane.sent).containsExactlyInAnyOrder("a", "b");
    assertThat(lane.meta.withheld()).isEqualTo(2);

    lane.runAt(39);
    assertThat(lane.sent).endsWith("c").hasSize(3);
  }

  @Test
  void inASliceThatHasOverrunTheObjectReturnsAfterEachRequest() {
    OneObjectLane lane = new OneObjectLane(Tuning.chandyMisra());
    lane.request(10, "a");
    lane.request(11, "b");
    lane.overrun.look();
    lane.runAt(20);
    assertThat(lane.messagesToObject).isOne();

    lane.request(30, "c");
    lane.request(31, "d");
    lane.overrun.look();
    lane.runAt(40);
    assertThat(lane.messagesToObject).isEqualTo(3);
    assertThat(lane.diary()).isEqualTo("a b c d");
  }

  @Test
  void aStragglerUndoesTheLaterRequestsAndCancelsTheirMessages() {
    OneObjectLane lane = queueUnder(Tuning.timeWarp());
    lane.sent.clear();

    lane.request(40, "late");
    assertThat(lane.diary()).isEqualTo("a b");
    lane.runAt(20);

    assertThat(lane.diary()).isEqualTo("a b late c d");
    assertThat(lane.sent).containsExactly("-d", "-c", "late", "c", "d");
  }

  @Test
  void withoutRoomForSnapshotsAnObjectGivesUpItsOwnAndTakesNoMore() {
    OneObjectLane lane = queueUnder(Tuning.timeWarp());
    assertThat(lane.snapshotBytes).isPositive();

    lane.hasRoom = false;
    lane.request(90, "e");
    lane.runAt(100);
    lane.request(110, "f");
    lane.runAt(100);
    assertThat(lane.diary()).isEqualTo("a b c d e");
    assertThat(lane.snapshotBytes).isZero();

    lane.runAt(111);
    assertThat(lane.diary()).isEqualTo("a b c d e f");
  }

  @Test
  void atRiskZeroARollbackSendsNoAntiMessage() {
    OneObjectLane lane = queueUnder(Tuning.uds(0, INF));

    lane.request(25, "late");
    lane.runAt(20);

    assertThat(lane.diary()).isEqualTo("a late b c d");
    assertThat(lane.sent).containsExactly("a");
  }

  @Test
  void anAntiMessageUndoesItsRequestForGood() {
    OneObjectLane lane = queueUnder(Tuning.timeWarp());
    Request wrong = lane.request(40, "wrong");
    lane.runAt(20);

    lane.meta.tell(new MetaObject.Receive(new AntiMessage(wrong)));
    lane.runAt(20);

    assertThat(lane.diary()).isEqualTo("a b c d");
    assertThat(lane.sent).contains("-wrong");
  }

  @Test
  void lazyCancellationLeavesStandingWhatIsSentAgain() {
    OneObjectLane lane = queueUnder(Tuning.timeWarp().cancellation(Tuning.Cancellation.LAZY));
    lane.sent.clear();

    lane.request(40, "late");
    lane.runAt(20);

    assertThat(lane.diary()).isEqualTo("a b late c d");
    assertThat(lane.sent).containsExactly("late");
  }

  @Test
  void narrowingAWindowUndoesWhatLiesBeyondEgvt() {
    OneObjectLane lane = queueUnder(Tuning.timeWarp());

    lane.meta.tell(new MetaObject.Retune(Tuning.chandyMisra()));
    lane.runAt(20);

    assertThat(lane.diary()).isEqualTo("a");
    assertThat(lane.sent).endsWith("-d", "-c", "-b");
  }

  @Test
  void aWholeSafeWindowIsOneMessageToTheObject() {
    OneObjectLane lane = new OneObjectLane(Tuning.adaptive());
    lane.request(9, "last");
    lane.request(1, "first");
    lane.request(5, "echo");

    lane.runAt(10);

    assertThat(lane.diary()).isEqualTo("first echo again last");
    assertThat(lane.messagesToObject).isOne();
  }

  @Test
  void theWindowInForceIsTheLeastOfTheProtocolsAndTheLanes() {
    OneObjectLane lane = new OneObjectLane(Tuning.adaptive().aggressiveness(30));
    assertThat(lane.meta.receiveWindow()).isEqualTo(30);

    lane.window = 10;
    lane.request(30, "inside");
    lane.request(31, "outside");
    lane.runAt(20);
    assertThat(lane.meta.receiveWindow()).isEqualTo(10);
    assertThat(lane.diary()).isEqualTo("inside");

    lane.needsSpeculation = false;
    assertThat(lane.meta.receiveWindow()).isZero();
  }
}
