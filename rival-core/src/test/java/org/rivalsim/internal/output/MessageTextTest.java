package org.rivalsim.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MessageTextTest {
  static final class Job {
    int size = 3;
    Job next;
  }

  record Order(String from, Object content) {}

  @Test
  void keepsTextThatAClassGivesItself() {
    assertThat(MessageText.of(new Order("ann@cafe", 2.5)))
        .isEqualTo("Order[from=ann@cafe, content=2.5]");
  }

  @Test
  void spellsOutWhatWouldShowItsIdentity() {
    assertThat(MessageText.of(new Job())).isEqualTo("Job[size=3, next=null]");
    assertThat(MessageText.of(new Order("ann", List.of(new Job(), new int[] {1, 2}))))
        .isEqualTo("Order[from=ann, content=[Job[size=3, next=null], [1, 2]]]");
    assertThat(MessageText.of(Map.of("then", (Runnable) () -> {}))).isEqualTo("[then=lambda]");
  }

  @Test
  void sortsTablesWhoseOrderDiffersBetweenJvms() {
    assertThat(MessageText.of(new Order("ann", Set.of("e", "d", "c", "b", "a"))))
        .isEqualTo("Order[from=ann, content=[a, b, c, d, e]]");
    assertThat(MessageText.of(new LinkedHashSet<>(List.of("b", "a")))).isEqualTo("[b, a]");
  }

  @Test
  void namesWhatCannotGiveItsText() {
    record Faulty(List<String> none) {
      @Override
      public String toString() {
        return none.get(0);
      }
    }
    assertThat(MessageText.of(new Faulty(List.of()))).isEqualTo("Faulty");
  }

  @Test
  void cutsCyclesAndLongArraysShort() {
    var job = new Job();
    job.next = job;
    assertThat(MessageText.of(job))
        .isEqualTo("Job[size=3, next=Job[size=3, next=Job[size=3, next=Job]]]");
    assertThat(MessageText.of(new byte[1000])).endsWith("0, and 980 more]");
  }
}
