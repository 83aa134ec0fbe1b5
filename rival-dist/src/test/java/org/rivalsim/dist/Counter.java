package org.rivalsim.dist;

import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.process.Site;

/** A model that does nothing until it is sent something. */
public record Counter() implements Model {
  static final String NAME = Counter.class.getName();

  enum Size {
    SMALL,
    EXTRA_LARGE
  }

  sealed interface Payment {}

  record Cash() implements Payment {}

  record Card(String holder) implements Payment {}

  sealed interface Request {}

  record Order(int cups, Size size, List<Double> tips, Payment payment) implements Request {
    Order {
      if (cups < 1) {
        throw new IllegalArgumentException("an order needs a cup");
      }
    }
  }

  record Wait(double minutes) implements Request {
    Wait {
      minutes *= 60;
    }
  }

  record Load(Class<?> type) implements Request {}

  enum Sign implements Request {
    OPEN
  }

  record Delivery(long crates) {}

  static final class Till extends SimulationObject<Request> {
    @Override
    protected void receive(Request request) {
      level("busy", 1);
      emit("requests", request.toString());
    }
  }

  static final class Cellar extends Site {
    @Override
    protected void receive(Object message) {
      if (message instanceof Delivery delivery) {
        count("crates", delivery.crates());
      }
    }
  }

  @Override
  public void build(World world) {
    world.add("till", Till::new);
    world.add("cellar", Cellar::new);
  }
}
