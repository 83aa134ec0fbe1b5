package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rivalsim.Model;
import org.rivalsim.World;
import org.rivalsim.process.Resource;
import org.rivalsim.process.Site;
import org.rivalsim.stats.Bins;

/** What people read of a run: the terminal's summary and the report. */
class ReportCommandTest {
  private static final String MODEL =
      Garages.class.getName() + " --until 2000 --protocol sequential";

  /** Three garages, of which the last has a lift that takes {@code slow} for each car. */
  record Garages(double slow) implements Model {
    Garages() {
      this(0.9);
    }

    @Override
    public void build(World world) {
      for (int i = 0; i < 3; i++) {
        double lifting = i == 2 ? slow : 0.3;
        world.add("garage-" + i, () -> new Garage(lifting));
      }
    }
  }

  static final class Car {
    double arrived;
  }

  static final class Garage extends Site {
    private static final Bins STAYS = new Bins(0, 10, 2);
    private final Resource desk = resource("desk", 1);
    private final Resource lift = resource("lift", 1);
    private final double lifting;

    Garage(double lifting) {
      this.lifting = lifting;
    }

    @Override
    protected void start() {
      spawn(this::door);
    }

    void door() {
      while (true) {
        delay(random("arrivals").exponential(1));
        spawn(this::car);
      }
    }

    void car() {
      var car = new Car();
      car.arrived = now();
      desk.use(0.1);
      lift.use(lifting);
      observe("time in garage", now() - car.arrived);
      histogram("stays", STAYS, now() - car.arrived);
      emit("objects", car);
    }
  }

  @TempDir Path out;

  @Test
  void theModelsOwnResultsLeadAndTheBottleneckIsNamed() {
    assertThat(Rival.run("run " + MODEL + " --out", out).succeeded().out())
        .containsSubsequence(
            "Observed values",
            "std. dev.",
            "max\n  time in garage",
            "Histogram of stays",
            "0 to 5",
            "####",
            "Resources",
            "garage-2  lift",
            "Bottleneck: lift at garage-2.",
            "Digest")
        .doesNotContain("Rolled back", "preempted");
    assertThat(out.resolve("report.html"))
        .content()
        .containsSubsequence(
            "<dt>time in garage", "Bottleneck: lift at garage-2.", "class=\"column\"", "By object")
        .doesNotContain("Rolled back", "<h2>Engine");
    assertThat(out.resolve("objects.csv")).content().startsWith("time,object,arrived\n");
    assertThat(out.resolve("objects-2.csv"))
        .content()
        .contains("\ngarage-2,lift.utilization,mean,0.");
  }

  @Test
  void aLightLoadHasNoBottleneck() {
    assertThat(Rival.run("run " + MODEL + " --set slow=0.3 --replications 3").succeeded().out())
        .contains("No bottleneck. The busiest resource with a line is lift.", "at 3 sites");
  }

  @Test
  void aStationCanBeTheBottleneck() {
    assertThat(Rival.run("run queueing --until 2000 --protocol sequential").succeeded().out())
        .contains("Bottleneck: desk.");
  }

  @Test
  void anExperimentMarksTheBestRowAndShowsOwnResultsFirst() {
    String line = "experiment " + MODEL + " --replications 3 --vary slow=0.8,0.2";
    assertThat(Rival.run(line + " --minimize lift.wait.mean --out", out).succeeded().out())
        .containsPattern("(?s)\nlift.wait.mean\n.*\n  0.2 [^\n]*<- best\n\ntime in garage.mean\n")
        .containsOnlyOnce("<- best");
    assertThat(out.resolve("report.html"))
        .content()
        .containsOnlyOnce("<tr class=\"best\"><td class=\"left\">0.2");
  }
}
