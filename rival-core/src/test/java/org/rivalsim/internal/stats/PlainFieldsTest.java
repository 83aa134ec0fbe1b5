package org.rivalsim.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedVariable") // The fields are read by reflection.
class PlainFieldsTest {
  static class Entity {
    final int id = 7;
  }

  static final class Order extends Entity {
    final List<Part> parts = new ArrayList<>();
    final Runnable onDone = () -> {};
    final Map<Entity, Integer> stock = Map.of(new Entity(), 2);
  }

  record Part(String kind, Order order) {}

  @Test
  void aClassWithoutTextIsOpenedAndItsCycleCut() {
    var order = new Order();
    order.parts.add(new Part("frame", order));
    assertThat(Values.flatten(order).toString())
        .isEqualTo(
            "{id=7, parts.0.kind=frame, parts.0.order=Order, onDone=lambda, stock.Entity[id=7]=2}");
  }

  @Test
  void aClassWithTextKeepsIt() {
    assertThat(Values.open(java.time.Duration.ofHours(1))).isEqualTo("PT1H");
  }
}
