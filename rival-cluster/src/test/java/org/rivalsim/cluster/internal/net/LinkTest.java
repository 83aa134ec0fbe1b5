package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LinkTest {
  private final List<Frame> forth = new ArrayList<>();
  private final List<Frame> back = new ArrayList<>();
  private final Link sender = new Link(forth::add);
  private final Link receiver = new Link(back::add);

  @Test
  void deliversOnceAndInOrderWhateverTheNetworkDoes() {
    for (int seed = 0; seed < 30; seed++) {
      new LinkTest().exchangeOverBadNetwork(seed);
    }
  }

  private void exchangeOverBadNetwork(int seed) {
    Random random = new Random(seed);
    List<ByteBuffer> sent = new ArrayList<>();
    List<ByteBuffer> received = new ArrayList<>();
    List<ByteBuffer> echoed = new ArrayList<>();
    for (int step = 0; step < 100_000 && echoed.size() < 300; step++) {
      if (sent.size() < 300) {
        byte[] message = new byte[random.nextInt(random.nextInt(50) == 0 ? 300_000 : 20)];
        random.nextBytes(message);
        sent.add(ByteBuffer.wrap(message));
        sender.send(message);
      }
      for (byte[] message : carry(forth, receiver, random)) {
        received.add(ByteBuffer.wrap(message));
        receiver.send(message);
      }
      carry(back, sender, random).forEach(message -> echoed.add(ByteBuffer.wrap(message)));
      if (random.nextInt(10) == 0) {
        sender.tick();
        receiver.tick();
      }
    }
    assertThat(received).as("seed %d", seed).isEqualTo(sent);
    assertThat(echoed).as("seed %d", seed).isEqualTo(sent);
  }

  /** Picks any frame on its way, and drops, doubles or delivers it. */
  private static List<byte[]> carry(List<Frame> frames, Link to, Random random) {
    if (frames.isEmpty()) {
      return List.of();
    }
    int pick = random.nextInt(frames.size());
    int luck = random.nextInt(5);
    Frame frame = luck == 0 ? frames.get(pick) : frames.remove(pick);
    return luck == 1 ? List.of() : to.receive(Frame.of(frame.toPacket(1)));
  }

  @Test
  void aSlowLinkThatPausesCarriesEachPieceOnce() {
    byte[] message = new byte[300 * Link.MAX_PIECE - Integer.BYTES];
    sender.send(message);

    // A piece takes two ticks, as at 10 Mbit/s, and nothing moves from tick 100 to tick 140.
    int carried = 0;
    int tick = 0;
    for (; !sender.isDrained(); tick++) {
      if (tick % 2 == 0 && (tick < 100 || tick >= 140)) {
        for (boolean full = false; !full && carried < forth.size(); carried++) {
          full = forth.get(carried).piece().length > 0;
          receiver.receive(forth.get(carried));
        }
        back.forEach(sender::receive);
        back.clear();
      }
      sender.tick();
      receiver.tick();
    }
    assertThat(forth).filteredOn(frame -> frame.piece().length > 0).hasSize(300);
    assertThat(tick).isLessThan(2 * 300 + 40 + 5);
  }

  @Test
  void onlyTheLostPiecesAreSentAgain() {
    for (int i = 0; i < 10; i++) {
      sender.send(new byte[] {(byte) i});
    }
    forth.remove(9);
    forth.remove(3);

    List<byte[]> messages = new ArrayList<>();
    for (int carried = 0; !sender.isDrained(); sender.tick(), receiver.tick()) {
      for (; carried < forth.size(); carried++) {
        messages.addAll(receiver.receive(forth.get(carried)));
      }
      back.forEach(sender::receive);
      back.clear();
    }
    assertThat(messages).hasSize(10);
    assertThat(forth)
        .filteredOn(frame -> frame.piece().length > 0)
        .extracting(Frame::number)
        .containsExactly(0L, 1L, 2L, 4L, 5L, 6L, 7L, 8L, 3L, 9L);
  }

  @Test
  void aBurstWaitsForCreditAndThenSharesFrames() {
    for (int i = 0; i < 1_000_000; i++) {
      sender.send(new byte[] {(byte) i});
    }
    assertThat(forth).hasSize(Link.WINDOW);

    int messages = 0;
    int frames = 0;
    while (!sender.isDrained()) {
      for (; frames < forth.size(); frames++) {
        messages += receiver.receive(forth.get(frames)).size();
      }
      receiver.tick();
      back.forEach(sender::receive);
      back.clear();
    }
    assertThat(messages).isEqualTo(1_000_000);
    assertThat(frames).isLessThan(2 * Link.WINDOW);
  }
}
