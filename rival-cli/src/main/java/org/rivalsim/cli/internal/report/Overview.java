package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.report.StatisticResults.Kind;

/** The top of a run's report: the model's main results in large type, and the bottleneck. */
final class Overview {
  private static final int MOST_TILES = 12;

  private Overview() {}

  static Html html(RunSummary summary, ResourceUse resources) {
    List<Html> tiles = tiles(summary.statisticResults());
    Html figures =
        tiles.isEmpty()
            ? Html.NONE
            : Html.of(
                "<section><dl class=\"tiles\">{}</dl></section>",
                tiles.subList(0, Math.min(tiles.size(), MOST_TILES)));
    if (summary.results().isEmpty()) {
      figures =
          Html.section(
              "No results",
              "",
              Html.of("<p>The model recorded nothing with observe, level or count.</p>"));
    }
    Html bottleneck =
        resources
            .bottleneck()
            .map(
                found ->
                    Html.of(
                        "<section class=\"verdict beside\"><div><h2>{}</h2><p>{}</p></div>{}</section>",
                        found.headline(),
                        found.detail(),
                        resources.plot()))
            .orElse(Html.NONE);
    return Html.of("{}{}", figures, bottleneck);
  }

  /** Results at the top level, then the model's own statistics, and only without any the waits. */
  private static List<Html> tiles(StatisticResults all) {
    var tiles = new ArrayList<Html>();
    all.others()
        .forEach(
            (name, value) -> {
              if (value instanceof Number) {
                tiles.add(Html.tile(Labels.of(name), Rounding.brief(all.estimate(name)), ""));
              }
            });
    for (Kind kind : List.of(Kind.TALLY, Kind.LEVEL, Kind.COUNTER)) {
      all.own(kind).stream()
          .filter(name -> !name.contains("/"))
          .limit(MOST_TILES)
          .forEach(name -> tiles.add(tile(all, name, kind)));
    }
    if (tiles.isEmpty()) {
      all.facilities().stream()
          .map(facility -> facility + ".wait")
          .filter(name -> all.kindOf(name).isPresent())
          .forEach(name -> tiles.add(tile(all, name, Kind.TALLY)));
    }
    return tiles;
  }

  private static Html tile(StatisticResults all, String name, Kind kind) {
    double max = all.estimate(name + ".max").number();
    String note =
        switch (kind) {
          case TALLY ->
              "mean of " + Text.of(Math.round(all.estimate(name + ".count").number())) + " values";
          case LEVEL ->
              "mean over time" + (Double.isNaN(max) ? "" : "; max " + Rounding.brief(max));
          default -> "in all";
        };
    return Html.tile(name, Rounding.brief(all.estimate(name + "." + kind.headline)), note);
  }
}
