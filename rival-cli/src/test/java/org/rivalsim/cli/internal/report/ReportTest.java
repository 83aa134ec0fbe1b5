package org.rivalsim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.stats.Coverage;
import org.rivalsim.stats.Interval;

class ReportTest {

  @Test
  void anIntervalBesideAResultBelongsToIt() {
    Map<String, Object> desk =
        Map.of("wait", 2.0, "waitInterval", Map.of("low", 1, "high", 3.5), "jobs", 4);
    assertThat(Estimate.all(Map.of("desk", desk), Map.of()))
        .containsOnly(
            Map.entry("desk.wait", new Estimate(2.0, new Interval(1, 3.5))),
            Map.entry("desk.jobs", new Estimate(4, Estimate.NONE)));
  }

  @Test
  void numbersAreShortened() {
    assertThat(Stream.of(0.0, 0.012345, 999.6, 1234.0, 2.5e6, -4e9, -2.5e-7, 1e20))
        .map(Plots::brief)
        .containsExactly("0", "0.0123", "1K", "1.23K", "2.5M", "-4B", "-2.5e-7", "1e20");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.23456 | 0.0512 | 1.23 ± 0.05
          1.23456 | 0.0126 | 1.235 ± 0.013
          1.23456 | 0.0996 | 1.23 ± 0.10
          123456 | 2345 | 123,500 ± 2,300
          -0.5 | 4.2 | 0 ± 4
          2.5 | 0 | 2.5
          """)
  void aFigureIsRoundedToWhatItsIntervalSupports(double value, double half, String shown) {
    assertThat(Rounding.of(new Estimate(value, new Interval(value - half, value + half))))
        .isEqualTo(shown);
  }

  @Test
  void aLopsidedIntervalShowsItsEnds() {
    assertThat(Rounding.of(new Estimate(1.234, new Interval(0.91, 2.44))))
        .isEqualTo("1.2 (0.9 to 2.4)");
  }

  @Test
  void siblingsShareATableAndPeriodsStayOutOfIt() {
    var desk = new LinkedHashMap<String, Object>();
    desk.put("wait", 2.0);
    desk.put("waitInterval", Map.of("low", 1.5, "high", 2.5));
    desk.put("lost", 3);
    desk.put("periods", List.of(Map.of("from", 0, "to", 60, "wait", 1)));
    Map<String, Object> results =
        new TreeMap<>(
            Map.of(
                "jobs",
                7,
                "stations",
                new TreeMap<>(Map.of("desk", desk, "lab", Map.of("wait", 4)))));
    assertThat(new ResultTables(results, Estimate.all(results, Map.of())).all())
        .containsExactly(
            new Table("Overall", List.of(List.of("", "value"), List.of("jobs", "7"))),
            new Table(
                "Stations",
                List.of(
                    List.of("", "wait", "lost"),
                    List.of("desk", "2.0 ± 0.5", "3"),
                    List.of("lab", "4", "-"))));
  }

  @ParameterizedTest
  @CsvSource({
    "meanTimeInSystem, mean time in system",
    "standardDeviation, std. dev.",
    "waitP50, median wait",
    "waitP95, wait p95",
    "meanRTT, mean RTT",
    "McAllen, McAllen",
    "iPhone, iPhone",
    "stations.northGate.meanWait, stations.northGate: mean wait",
    "speed 1.5, speed 1.5"
  })
  void keysBecomeWordsAndNamesStay(String path, String label) {
    assertThat(Labels.ofPath(path)).isEqualTo(label);
  }

  @Test
  void aWideTableIsTurnedOrSplitEvenly() {
    List<String> row = Collections.nCopies(12, "12345678");
    assertThat(new Table("T", Collections.nCopies(3, row)).fitted(100))
        .singleElement()
        .satisfies(turned -> assertThat(turned.rows()).hasSize(12));
    assertThat(new Table("T", Collections.nCopies(20, row)).fitted(110))
        .extracting(Table::title, part -> part.rows().get(0).size())
        .containsExactly(tuple("T", 6), tuple("T (continued)", 7));
  }

  @Test
  void aLongTableKeepsItsBestRow() {
    var rows = Stream.of("n", "a", "b", "c", "d").map(List::of).toList();
    Table first = new Table("T", rows, 1, 4).first(2);
    assertThat(first.rows().get(first.best())).containsExactly("d");
  }

  @ParameterizedTest
  @CsvSource({"0 10 20 30 33, 5 15 25", "7 10 20 30 40, 15 25 35", "0 10 30 40 42, 5 20 35 41"})
  void aPeriodThatWasCutShortIsNotPlotted(String bounds, String middles) {
    List<Double> ends = Stream.of(bounds.split(" ")).map(Double::valueOf).toList();
    Map<String, Object> results =
        Map.of(
            "periods",
            IntStream.range(1, ends.size())
                .mapToObj(i -> Map.of("from", ends.get(i - 1), "to", ends.get(i), "done", 1))
                .toList());
    PeriodResults list = PeriodResults.in(results, Estimate.all(results, Map.of())).get(0);
    assertThat(list.line("", "done").points())
        .map(point -> Text.of(point.x()))
        .containsExactly(middles.split(" "));
  }

  @Test
  void aNameIsDoubtedOnlyIfNoScenarioHasItAndItLooksMistyped() {
    var check =
        new NameCheck(new Goal("dropped.total", false, List.of("wait.maen", "fires.total")), 2);
    assertThat(check.add(run(0, Map.of("wait", Map.of("mean", 1))))).isEmpty();
    assertThat(check.add(run(1, Map.of("dropped", Map.of("total", 1)))))
        .singleElement(STRING)
        .contains("'wait.maen'", "Did you mean 'wait.mean'?");
  }

  private static Observation run(int scenario, Map<String, Object> results) {
    return new Observation(scenario, 1, "", 0, results, List.of(), Coverage.NONE, 0);
  }
}
