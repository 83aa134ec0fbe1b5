package org.rivalsim.examples.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.experiment.Comparison;
import org.rivalsim.experiment.Experiment;
import org.rivalsim.spi.Parameters;
import org.rivalsim.stats.Interval;

/** Networks that branch at time 200, against those whose schedule or rates change then. */
class BranchTest {
  private static final String LINE =
      """
      stations {
        desk { arrivals = exp(1), service = exp(2.4), servers = 2, routing.till = 0.5 }
        till { service = exp(1) }
      }
      """;

  private static final String BUSY =
      """
      period = 100
      stations {
        desk {
          arrivals { rates = [{ from = 0, rate = 1 }, { from = 30, rate = 2 }], repeat = 60 }
          service = exp(2), patience = exp(5), routing.till = 0.5, preemption = resume
          servers { schedule = [{ from = 0, servers = 2 }, { from = 60, servers = 3 }], repeat = 120 }
        }
        till { service = exp(1), waiting-room = 2, when-full = block }
      }
      """;

  private static Simulation network(String model, String key, String value) {
    Parameters all = Parameters.parse(Networks.expand(model));
    return Networks.of(
            value.isEmpty() ? all : all.with("stations.desk." + key, Networks.expand(value)))
        .until(400);
  }

  private static Experiment branching(String model, String key, String value) {
    return Experiment.of(
            values -> network(model, key, values.has("it") && values.bool("it") ? value : ""))
        .vary("it", false, true)
        .replications(2)
        .branchAt(200);
  }

  private static Comparison.Scenario whole(Simulation simulation) {
    return Experiment.of(values -> simulation).replications(2).run().scenarios().get(0);
  }

  private static void assertScheduled(String model, String key, String value, String scheduled) {
    List<Comparison.Scenario> found = branching(model, key, value).run().scenarios();
    Comparison.Scenario base = whole(network(model, key, ""));
    assertThat(found.get(0).results().get("meanTimeInSystem"))
        .isEqualTo(base.results().get("meanTimeInSystem"))
        .isNotEqualTo(found.get(1).results().get("meanTimeInSystem"));
    assertThat(found.get(0).digest()).isEqualTo(base.digest());
    Map<String, Interval> expected = whole(network(model, key, scheduled)).intervals();
    assertThat(found.get(1).intervals().keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (path, interval) ->
            assertThat(found.get(1).intervals().get(path).low())
                .as(path)
                .isCloseTo(interval.low(), within(1e-5)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          servers  | 4        | { schedule = [{ from = 0, servers = 2 }, { from = 200, servers = 4 }] }
          servers  | 1        | { schedule = [{ from = 0, servers = 2 }, { from = 200, servers = 1 }] }
          servers  | { schedule = [{ from = 0, servers = 5 }, { from = 300, servers = 1 }] } | { schedule = [{ from = 0, servers = 2 }, { from = 200, servers = 5 }, { from = 300, servers = 1 }] }
          arrivals | exp(2)   | { rates = [{ from = 0, rate = 1 }, { from = 200, rate = 0.5 }] }
          arrivals | { rates = [{ from = 250, rate = 3 }, { from = 300, rate = 1 }] } | { rates = [{ from = 0, rate = 1 }, { from = 200, rate = 0 }, { from = 250, rate = 3 }, { from = 300, rate = 1 }] }
          """)
  void aPlainNetworkChangesAsIfScheduled(String key, String value, String scheduled) {
    assertScheduled(LINE, key, value, scheduled);
  }

  @Test
  void aRosterTakesOverInMidCycle() {
    assertScheduled(
        BUSY,
        "servers",
        "{ schedule = [{ from = 0, servers = 1 }, { from = 70, servers = 4 }], repeat = 150 }",
        """
        { schedule = [
          { from = 0, servers = 2 }, { from = 60, servers = 3 }, { from = 120, servers = 2 }, { from = 180, servers = 3 }
          { from = 200, servers = 1 }, { from = 220, servers = 4 }, { from = 300, servers = 1 }, { from = 370, servers = 4 }
        ] }""");
  }

  @Test
  void aStreamThatHadNoRateBegins() {
    assertScheduled(
        LINE.replace(
                "arrivals = exp(1)",
                "arrivals.rates = [{ from = 0, rate = 1 }, { from = 100, rate = 0 }]")
            + "stations.till.arrivals = exp(9)",
        "arrivals",
        "{ rates = [{ from = 0, rate = 2 }] }",
        "{ rates = [{ from = 0, rate = 1 }, { from = 100, rate = 0 }, { from = 200, rate = 2 }] }");
  }

  @Test
  void aNewServerIsThereForAJobThatComesAtTheBranch() {
    for (String more : List.of("", "records = true")) {
      String model =
          "stations.desk { arrivals = fixed(10), service = fixed(25), waiting-room = 0 }\n" + more;
      var found = branching(model, "servers", "3").run().scenarios().get(1);
      // Every third job is served until then, the last from 190; all are from 200 on.
      assertThat(Networks.at(found.results(), "stations.desk.lostShare"))
          .isCloseTo(12.0 / 39, within(1e-12));
    }
  }

  @Test
  void aServiceTimeHoldsForWhatStartsLater() {
    String model = "stations.desk { arrivals = fixed(10), service = fixed(8) }";
    var found = branching(model, "service", "fixed(2)").run().scenarios().get(1);
    assertThat(Networks.at(found.results(), "stations.desk.meanResponse"))
        .isCloseTo((19 * 8 + 20 * 2) / 39.0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          jobs         | 5        | 'stations.desk.jobs' holds for the whole run
          discipline   | lifo     | 'stations.desk.discipline'
          servers      | infinite | 'stations.desk.servers' cannot change
          servers      | { schedule = [{ from = 0, servers = 9 }, { from = 100, servers = 2 }] } | differ only before
          routing.desk | 0.1      | 'stations.desk.routing' must lead to the same stations
          """)
  void whatHoldsForTheWholeRunIsRefused(String key, String value, String message) {
    assertThatThrownBy(branching(LINE, key, value)::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
