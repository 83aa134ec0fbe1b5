package org.rivalsim.examples.sharks;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;
import org.rivalsim.examples.sharks.Message.FishEnters;
import org.rivalsim.examples.sharks.Message.Settle;
import org.rivalsim.examples.sharks.Message.SharkEnters;
import org.rivalsim.examples.sharks.Message.Sighting;

/**
 * A rectangle of ocean, which checks its own fish against the sharks in its sphere of influence.
 *
 * <p>The paper shows each fish to several sectors. Here it is the sharks that several see, so one
 * sector alone decides the fate of a fish, and two can never both claim it.
 */
final class Sector extends SimulationObject<Message> {
  /**
   * How early a sector hears of a shark. It must know one lookahead early, to hand over only fish
   * that will live. The second keeps rounding to ticks from mattering.
   */
  private static final int LOOKAHEADS_WARNED = 2;

  /** How early the sector in charge must look, since its warning takes one more to arrive. */
  static final int LOOKAHEADS_ANNOUNCED = LOOKAHEADS_WARNED + 1;

  private static final double DEFAULT_TICKS_PER_UNIT = 1e9;
  private static final int NO_SHARK = -1;

  /** What a sector never changes: the ocean, all sectors, and its own messages of time 0. */
  record Chart(Ocean ocean, List<Ref<Message>> sectors, List<Message> initial) {}

  /** A fish with the end of its time here, as far as is known: by a shark, or by leaving. */
  private record Prey(Stay stay, double end, int shark) {}

  private final Shared<Chart> chart;
  private final List<Sighting> sharks = new ArrayList<>();
  private final List<Prey> fish = new ArrayList<>();
  private int eaten;

  Sector(Shared<Chart> chart) {
    this.chart = chart;
  }

  @Override
  protected void start() {
    chart.get().initial().forEach(this::receive);
  }

  @Override
  protected void receive(Message message) {
    if (message instanceof FishEnters enters) {
      onFish(enters.stay());
    } else if (message instanceof SharkEnters enters) {
      onShark(enters.stay());
    } else if (message instanceof Sighting sighting) {
      onSighting(sighting);
    } else if (message instanceof Settle settle) {
      onSettle(settle);
    } else {
      emit("kills", message);
      observe(SharksWorld.KILL_TIME, now());
      level(SharksWorld.EATEN, ++eaten);
    }
  }

  /** The lists hold only immutable records, so their elements need not be visited. */
  @Override
  protected Sector copy() {
    Sector copy = new Sector(chart);
    copy.sharks.addAll(sharks);
    copy.fish.addAll(fish);
    copy.eaten = eaten;
    return copy;
  }

  private void onFish(Stay stay) {
    Ocean ocean = ocean();
    Prey prey = new Prey(stay, stay.to(), NO_SHARK);
    for (Sighting sighting : sharks) {
      double time = ocean.contact(stay, sighting);
      if (comesFirst(time, sighting, prey)) {
        prey = new Prey(stay, time, sighting.shark().id());
      }
    }
    fish.add(prey);
    settleLater(prey);
  }

  private void onShark(Stay stay) {
    Ocean ocean = ocean();
    double ahead = LOOKAHEADS_ANNOUNCED * ocean.lookahead();
    double warning = LOOKAHEADS_WARNED * ocean.lookahead();
    for (Sighting next : ocean.sightings(stay.creature(), stay.from() + ahead, stay.to() + ahead)) {
      deliver(next.tile(), next, next.from() - warning);
    }
    Stay next = ocean.stay(stay.creature(), stay.to());
    deliver(next.tile(), new SharkEnters(next), next.from());
  }

  private void onSighting(Sighting sighting) {
    Ocean ocean = ocean();
    double longGone = now() - ocean.lookahead();
    sharks.removeIf(earlier -> earlier.to() < longGone);
    sharks.add(sighting);
    for (int index = 0; index < fish.size(); index++) {
      Prey prey = fish.get(index);
      double time = ocean.contact(prey.stay(), sighting);
      if (comesFirst(time, sighting, prey)) {
        Prey doomed = new Prey(prey.stay(), time, sighting.shark().id());
        fish.set(index, doomed);
        settleLater(doomed);
      }
    }
  }

  /** Of sharks that reach a fish together, the lowest number eats it. */
  private static boolean comesFirst(double time, Sighting sighting, Prey prey) {
    return time < prey.end() || (time == prey.end() && sighting.shark().id() < prey.shark());
  }

  private void settleLater(Prey prey) {
    Stay stay = prey.stay();
    double delay = Math.max(0, prey.end() - ocean().lookahead() - now());
    send(self(), new Settle(stay.creature().id(), stay.from()), delay);
  }

  /** Finds nothing if a shark has brought the end forward since this message was sent. */
  private void onSettle(Settle settle) {
    for (int index = 0; index < fish.size(); index++) {
      Stay stay = fish.get(index).stay();
      if (stay.from() == settle.from() && stay.creature().id() == settle.fish()) {
        release(fish.remove(index));
        return;
      }
    }
  }

  private void release(Prey prey) {
    Creature creature = prey.stay().creature();
    if (prey.shark() == NO_SHARK) {
      Stay next = ocean().stay(creature, prey.end());
      deliver(next.tile(), new FishEnters(next), next.from());
    } else {
      // Rounding the time before the delay keeps the tick from depending on now().
      double time = Math.rint(prey.end() * DEFAULT_TICKS_PER_UNIT) / DEFAULT_TICKS_PER_UNIT;
      send(self(), new Kill(creature.id(), prey.shark()), Math.max(0, time - now()));
    }
  }

  /** The time is a lookahead away but for rounding, and messages carry their exact times. */
  private void deliver(Tile tile, Message message, double time) {
    Ref<Message> to = chart.get().sectors().get(ocean().sectorOf(tile));
    send(to, message, Math.max(ocean().lookahead(), time - now()));
  }

  private Ocean ocean() {
    return chart.get().ocean();
  }
}
