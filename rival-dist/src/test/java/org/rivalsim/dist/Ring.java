package org.rivalsim.dist;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.spi.ModelMap;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import org.rivalsim.spi.Parameters;

/** A user's model with awkward names and faults to order: tokens go round a ring. */
public final class Ring implements ModelProvider {
  static final String NAME = Ring.class.getName();
  static final String MARKUP = "<img src=x onerror=alert(1)>";
  static final String FORMULA = "=SUM(1,\"2\")";
  static final List<String> STOPS = List.of("a-0", "a-1", MARKUP, FORMULA);
  private static final AtomicInteger SHARED_BY_MISTAKE = new AtomicInteger();

  enum Fault {
    NONE,
    THROWS,
    PRINTS,
    STATIC_STATE
  }

  record Pass(int lap, double time, String note) {}

  @Override
  public String name() {
    return "ring";
  }

  @Override
  public String description() {
    return "Tokens going round a ring";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("mean-delay", "1", "Mean of the random part of a hop"),
        new Parameter("fault", "none", "A mistake to make"));
  }

  @Override
  public double defaultUntil() {
    return 100;
  }

  @Override
  public Model create(Parameters parameters) {
    return new Stops(parameters.positive("mean-delay"), parameters.choice("fault", Fault.class));
  }

  private record Stops(double mean, Fault fault) implements Model, ModelMap.Source {
    @Override
    public void build(World world) {
      for (int i = 0; i < STOPS.size(); i++) {
        Ref<Integer> next = world.ref(STOPS.get((i + 1) % STOPS.size()));
        world.add(STOPS.get(i), () -> new Stop(next, mean, fault));
      }
    }

    @Override
    public ModelMap map() {
      var points = new ArrayList<ModelMap.Point>();
      var segments = new ArrayList<ModelMap.Segment>();
      for (int i = 0; i < STOPS.size(); i++) {
        points.add(new ModelMap.Point(Math.cos(i * Math.PI / 2), Math.sin(i * Math.PI / 2)));
        segments.add(new ModelMap.Segment(i, (i + 1) % STOPS.size(), STOPS.get(i)));
      }
      return new ModelMap(points, segments);
    }
  }

  private static final class Stop extends SimulationObject<Integer> {
    private final Ref<Integer> next;
    private final double mean;
    private final Fault fault;

    Stop(Ref<Integer> next, double mean, Fault fault) {
      this.next = next;
      this.mean = mean;
      this.fault = fault;
    }

    @Override
    protected void start() {
      send(next, 0, 1);
    }

    @Override
    protected void receive(Integer lap) {
      if (fault == Fault.THROWS && lap == 3) {
        throw new IllegalStateException("worn out");
      }
      if (fault == Fault.PRINTS && lap == 3) {
        System.out.println("lap three");
      }
      double delay = 0.25 + random().exponential(mean);
      observe(self().name(), delay);
      if (lap < 10) {
        emit("../passes", new Pass(lap, -delay, "one\ntwo"));
      }
      boolean leaks = fault == Fault.STATIC_STATE && lap == 3;
      send(next, lap + 1, delay + (leaks ? SHARED_BY_MISTAKE.incrementAndGet() * 1e-3 : 0));
    }
  }
}
