package org.rivalsim.dist;

import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.process.Claim;
import org.rivalsim.process.Container;
import org.rivalsim.process.Interrupt;
import org.rivalsim.process.Resource;
import org.rivalsim.process.Site;
import org.rivalsim.process.Store;

/**
 * Everything that a timeline shows, at fixed times that come again every 20. The run fails at the
 * time {@code fire}.
 */
public record Garage(int rounds, double fire) implements Model {
  static final String NAME = Garage.class.getName();
  static final String MARKUP = "</script><b>\"";

  public Garage() {
    this(1, Double.POSITIVE_INFINITY);
  }

  @Override
  public void build(World world) {
    world.lookahead(1);
    Ref<String> office = world.add("office", Office::new);
    Ref<Object> yard = world.add("yard", () -> new Yard(office));
    world.add("shop", () -> new Shop(yard, this));
  }

  private static final class Shop extends Site {
    private final Resource lift = resource("lift", 1).preemptive();
    private final Resource mechanics = resource("mechanics", 2);
    private final Store<String> tyres = store("tyres", 1);
    private final Container oil = container("oil", 10, 2);
    private final Ref<Object> yard;
    private final Garage garage;

    Shop(Ref<Object> yard, Garage garage) {
      this.yard = yard;
      this.garage = garage;
    }

    @Override
    protected void start() {
      schedule(0, 0);
      schedule("fire", garage.fire);
    }

    @Override
    protected void receive(Object message) {
      if (!(message instanceof Integer round)) {
        throw new IllegalStateException("the shop burns");
      }
      spawn("car", this::car);
      spawn("ambulance", this::ambulance);
      spawn(this::supplier);
      spawn(MARKUP, this::walkIn);
      if (round + 1 < garage.rounds) {
        schedule(round + 1, 20);
      }
    }

    void car() {
      useResuming(4, lift.claim(1), mechanics.claim(1));
      tyres.take();
      oil.take(3);
      spawnAt(yard, 2, (Yard there) -> there.wash());
    }

    void ambulance() {
      delay(1);
      lift.use(0, 2);
    }

    void supplier() {
      tyres.put("front");
      tyres.put("rear");
      delay(1);
      oil.put(1);
      tyres.poll();
    }

    void walkIn() {
      try (Claim mechanic = mechanics.acquire();
          Claim place = lift.acquire(2, 0.5)) {
        count("served", mechanic.granted() && place.granted() ? 1 : 0);
      }
    }
  }

  private static final class Yard extends Site {
    private final Ref<String> office;

    Yard(Ref<String> office) {
      this.office = office;
    }

    void wash() {
      var drying = spawn(() -> dry(5));
      delay(1);
      drying.interrupt("rain");
      send(office, "bill", 1);
      send(office, "receipt", 2);
    }

    void dry(double time) {
      try {
        delay(time);
      } catch (Interrupt rain) {
        count("wet");
      }
    }
  }

  private static final class Office extends SimulationObject<String> {
    @Override
    protected void receive(String paper) {
      hold(3);
    }
  }
}
