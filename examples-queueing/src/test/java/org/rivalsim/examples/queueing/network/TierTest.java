package org.rivalsim.examples.queueing.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rivalsim.RandomStream;
import org.rivalsim.examples.queueing.JobClass;

class TierTest {
  @Test
  void keepsTheOrderOfAListAsItGrowsAndShrinks() {
    var random = new Random(1);
    RandomStream stream = random::nextLong;
    var tier = new Tier();
    List<Visit> list = new ArrayList<>();
    for (int step = 0; step < 20_000; step++) {
      boolean growing = step / 2500 % 2 == 0;
      if (list.isEmpty() || stream.chance(growing ? 0.7 : 0.25)) {
        var visit = new Visit(new Customer(0, step, JobClass.DEFAULT, 0, 0), step, 0, 0);
        list.add(visit);
        tier.add(visit);
      } else if (step % 4 == 0) {
        assertThat(tier.takeFirst()).isSameAs(list.remove(0));
      } else if (step % 4 == 1) {
        assertThat(tier.takeLast()).isSameAs(list.remove(list.size() - 1));
      } else if (step % 4 == 2) {
        assertThat(list.remove(tier.takeAny(stream))).isTrue();
      } else {
        Visit any = list.remove(random.nextInt(list.size()));
        assertThat(tier.take(any.ticket)).isSameAs(any);
      }
      List<Visit> held = new ArrayList<>();
      tier.forEach(held::add);
      assertThat(held.equals(list)).isTrue();
    }
  }
}
