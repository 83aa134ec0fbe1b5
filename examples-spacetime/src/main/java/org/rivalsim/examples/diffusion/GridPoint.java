package org.rivalsim.examples.diffusion;

import java.util.List;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.SimulationObject;

/** One point of the mesh. Each step uses only what its neighbours held one step before. */
final class GridPoint extends SimulationObject<GridPoint.Message> {
  static final double STEP = 1;
  private static final int AFTER_THE_READINGS = 1;

  sealed interface Message {}

  private record Reading(double concentration) implements Message {}

  private record Step() implements Message {}

  /** What a point never changes. */
  record Site(int x, int y, int z, double rate, List<Ref<Message>> neighbours) {}

  private final Shared<Site> site;
  private double concentration;
  private double excessAround;

  GridPoint(Shared<Site> site, double concentration) {
    this.site = site;
    this.concentration = concentration;
  }

  @Override
  protected void start() {
    publish();
  }

  @Override
  protected void receive(Message message) {
    if (message instanceof Reading reading) {
      // Readings come in the order of their senders, so every engine rounds this sum alike.
      excessAround += reading.concentration() - concentration;
    } else {
      concentration += site.get().rate() * excessAround;
      excessAround = 0;
      publish();
    }
  }

  @Override
  protected void finish() {
    Site here = site.get();
    emit("concentrations", new Concentration(here.x(), here.y(), here.z(), concentration));
    observe(Diffusion.FINAL_CONCENTRATION, concentration);
  }

  private void publish() {
    Reading reading = new Reading(concentration);
    for (Ref<Message> neighbour : site.get().neighbours()) {
      send(neighbour, reading, STEP);
    }
    send(self(), new Step(), STEP, AFTER_THE_READINGS);
  }
}
