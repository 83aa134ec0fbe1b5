package org.rivalsim.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class StableHashTest {
  enum Colour {
    RED,
    GREEN {}
  }

  record Car(int id, double speed, boolean parked, Colour colour, String plate, Object load) {}

  record Left(int value) {}

  record Right(int value) {}

  @Test
  void isTheSameInEveryJvm() {
    Object load =
        List.of(
            Set.of(Colour.RED, Colour.GREEN),
            Map.of("a", 1L),
            new int[] {1},
            Duration.ofDays(1),
            Optional.of('x'));
    assertThat(StableHash.of(new Car(1, 2.5, true, Colour.GREEN, "AB", load)))
        .isEqualTo(4654224113843174779L);
  }

  @Test
  void tellsApartValuesThatDifferAnywhere() {
    List<Object> values =
        List.of(
            new Car(0, 0, false, null, null, null),
            new Car(1, 0, false, null, null, null),
            new Car(0, 1, false, null, null, null),
            new Car(0, 0, true, null, null, null),
            new Car(0, 0, false, Colour.RED, null, null),
            new Car(0, 0, false, null, "", null),
            new Car(0, 0, false, null, null, ""),
            new Left(1),
            new Right(1),
            1,
            1L,
            1.0,
            "1",
            "Aa",
            "BB",
            List.of(1, 2),
            List.of(2, 1),
            Set.of(1, 2),
            Map.of(1, 2),
            Map.of(2, 1));
    assertThat(values.stream().map(StableHash::of)).doesNotHaveDuplicates();
  }

  @Test
  void ignoresTheOrderAndClassOfASet() {
    assertThat(StableHash.of(new LinkedHashSet<>(List.of(3, 1, 2))))
        .isEqualTo(StableHash.of(new TreeSet<>(List.of(1, 2, 3))));
  }

  @Test
  void refusesCyclesAndThingsWithoutAValue() {
    Object[] loop = new Object[1];
    loop[0] = loop;
    assertThatThrownBy(() -> StableHash.of(loop))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("refers to itself");
    assertThatThrownBy(() -> StableHash.of(Thread.currentThread()))
        .hasMessageContaining("java.lang.Thread");
  }
}
