package org.rivalsim.cluster;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Model;
import org.rivalsim.Ref;
import org.rivalsim.SimulationObject;
import org.rivalsim.Timer;
import org.rivalsim.World;
import org.rivalsim.stats.Bins;

/**
 * Docks that never run out of work, and that reach past any end in every way but those switched
 * off. Their levels are fractions, whose sums round differently under each end.
 */
record Harbour(boolean holds, boolean passesOn) implements Model {
  private static final Bins WEIGHTS = new Bins(0, 4, 8);

  static final class Cargo {
    double weight;
  }

  @Override
  public void build(World world) {
    world.lookahead(0.5);
    List<Ref<Object>> docks = List.of(world.ref("north"), world.ref("south"), world.ref("east"));
    docks.forEach(dock -> world.add(dock.name(), () -> new Dock(this, docks)));
  }

  static final class Dock extends SimulationObject<Object> {
    private final Harbour harbour;
    private final List<Ref<Object>> docks;
    private final List<Timer> timers = new ArrayList<>();
    private @Nullable Cargo kept;

    Dock(Harbour harbour, List<Ref<Object>> docks) {
      this.harbour = harbour;
      this.docks = docks;
    }

    @Override
    protected void start() {
      schedule("tide", 0);
    }

    @Override
    protected void receive(Object message) {
      if (message instanceof Cargo cargo) {
        cargo.weight += random().nextDouble();
        observe("weight", cargo.weight);
        histogram("weights", WEIGHTS, cargo.weight);
        emit("cargo", cargo.weight);
        if (harbour.passesOn && random().chance(0.5)) {
          send(anyDock(), cargo, delay());
        }
      } else if (message.equals("tide")) {
        schedule("tide", random().exponential(0.2));
        level("water", random().uniform(-1, 3));
        count("tides", random().nextInt(5) - 1);
        act();
      } else {
        count("calls");
      }
    }

    private void act() {
      switch (random().nextInt(12)) {
        case 0 -> send(anyDock(), new Cargo(), delay(), random().nextInt(3));
        case 1 ->
            send(anyDock(), "call", random().chance(0.1) ? Double.POSITIVE_INFINITY : delay());
        case 2 -> send(self(), keep(), delay());
        case 3 -> timers.add(schedule(keep(), delay()));
        case 4 -> timers.add(schedule("call", random().chance(0.2) ? Double.MAX_VALUE : delay()));
        case 5 -> count("cancelled", !timers.isEmpty() && cancel(timers.remove(0)) ? 1 : 0);
        case 6 -> send(create("ship", new Ship(anyDock(), harbour.holds)), "sail", delay());
        case 7 -> hold(harbour.holds ? random().exponential(0.5) : 0);
        default -> {
          if (kept != null) {
            kept.weight++; // It may be waiting past the end.
          }
        }
      }
    }

    private Cargo keep() {
      kept = new Cargo();
      return kept;
    }

    private Ref<Object> anyDock() {
      return docks.get(random().nextInt(docks.size()));
    }

    private double delay() {
      return 0.5 + Math.floor(random().exponential(3));
    }

    @Override
    protected void finish() {
      observe("timers", timers.size());
      emit("closed", now());
    }
  }

  /** It ends with a message and a timer still to come. */
  static final class Ship extends SimulationObject<Object> {
    private final Ref<Object> port;
    private final boolean holds;

    Ship(Ref<Object> port, boolean holds) {
      this.port = port;
      this.holds = holds;
    }

    @Override
    protected void start() {
      level("afloat", random().nextDouble());
      schedule("sink", 9);
    }

    @Override
    protected void receive(Object message) {
      hold(holds ? random().exponential(1) : 0);
      observe("voyage", now());
      send(port, new Cargo(), 2);
      end();
    }
  }
}
