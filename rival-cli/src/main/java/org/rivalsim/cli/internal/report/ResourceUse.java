package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.cli.internal.output.Text;

/**
 * How busy each resource is at each site, and which is the bottleneck: the one with the highest
 * utilization among those for which anything waited.
 *
 * @param uses the busiest first
 */
record ResourceUse(List<Use> uses) {
  /** Below this utilization no resource is called a bottleneck. */
  private static final double LOADED = 0.5;

  /**
   * A site is named if its utilization is this much above the median of the resource's sites, and a
   * fifth of that above the next.
   */
  private static final double STANDS_OUT = 0.1;

  private static final int MOST_BARS = 6;
  private static final String UTILIZATION = "utilization";

  /** The site is empty if there are no figures for each site. The line may be NaN. */
  record Use(String resource, String site, double utilization, double meanWait, double meanLine) {}

  record Bottleneck(String headline, String detail) {
    @Override
    public String toString() {
      return headline + " " + detail;
    }
  }

  static ResourceUse of(RunSummary summary, ObjectFigures objects) {
    List<Use> uses = atSites(objects);
    if (uses.isEmpty()) {
      uses = amongResults(summary);
    }
    return new ResourceUse(
        uses.stream().sorted(Comparator.comparingDouble(Use::utilization).reversed()).toList());
  }

  private static List<Use> atSites(ObjectFigures objects) {
    var uses = new ArrayList<Use>();
    for (String name : objects.names()) {
      if (name.endsWith(".busy")) {
        String resource = name.substring(0, name.lastIndexOf('.'));
        Map<String, Double> waits = objects.of(resource + ".wait");
        Map<String, Double> lines = objects.of(resource + ".line");
        objects
            .of(resource + "." + UTILIZATION)
            .forEach(
                (site, utilization) ->
                    uses.add(
                        new Use(
                            resource,
                            site,
                            utilization,
                            waits.getOrDefault(site, Double.NaN),
                            lines.getOrDefault(site, 0.0))));
      }
    }
    return uses;
  }

  /**
   * The resources of all sites together, or else sections such as {@code stations.desk} that have a
   * {@code utilization} and a {@code meanWait}.
   */
  private static List<Use> amongResults(RunSummary summary) {
    StatisticResults all = summary.statisticResults();
    var uses = new ArrayList<Use>();
    for (String name : all.facilities()) {
      if (all.kindOf(name + ".busy").isPresent()) {
        uses.add(
            new Use(
                name,
                "",
                all.estimate(name + ".utilization.mean").number(),
                all.estimate(name + ".wait.mean").number(),
                all.estimate(name + ".line.mean").number()));
      }
    }
    all.others()
        .forEach(
            (section, members) -> {
              for (Object name : members instanceof Map<?, ?> map ? map.keySet() : List.of()) {
                String path = section + "." + name + ".";
                double wait = all.estimate(path + "meanWait").number();
                if (!Double.isNaN(wait)) {
                  double utilization = all.estimate(path + UTILIZATION).number();
                  uses.add(new Use(name.toString(), "", utilization, wait, Double.NaN));
                }
              }
            });
    uses.removeIf(use -> !(use.utilization <= 1 + 1e-9));
    // Where nothing waits, a station may have endless servers or share its processors. So it may
    // be the bottleneck or not.

    boolean doubtful =
        uses.stream()
            .max(Comparator.comparingDouble(Use::utilization))
            .filter(top -> Double.isNaN(top.meanLine) && top.meanWait == 0)
            .isPresent();
    return doubtful ? List.of() : uses;
  }

  Optional<Bottleneck> bottleneck() {
    if (uses.isEmpty()) {
      return Optional.empty();
    }
    List<Use> awaited = uses.stream().filter(use -> use.meanWait > 0 || use.meanLine > 0).toList();
    if (awaited.isEmpty()) {
      return Optional.of(new Bottleneck("No bottleneck.", "Nothing waited for a resource."));
    }
    Use top = awaited.get(0);
    List<Use> alike = uses.stream().filter(use -> use.resource.equals(top.resource)).toList();
    double median = alike.get(alike.size() / 2).utilization;
    boolean everywhere =
        alike.size() > 1
            && (top.utilization - median < STANDS_OUT
                || top.utilization - alike.get(1).utilization < STANDS_OUT / 5);
    String name = everywhere ? top.resource : nameOf(top);
    String load =
        everywhere
            ? "Its utilization is %s to %s at %s sites, and highest at %s%s."
                .formatted(
                    Text.percent(alike.get(alike.size() - 1).utilization),
                    Text.percent(top.utilization),
                    Text.of(alike.size()),
                    top.site,
                    waitOf(top))
            : "Its utilization is %s%s.".formatted(Text.percent(top.utilization), waitOf(top));
    if (!everywhere && alike.size() > 1) {
      load +=
          " At the other sites it is at most %s."
              .formatted(
                  Text.percent(
                      alike.stream()
                          .filter(use -> !use.equals(top))
                          .mapToDouble(Use::utilization)
                          .max()
                          .orElseThrow()));
    }
    Use slowest = awaited.stream().reduce((a, b) -> b.meanWait > a.meanWait ? b : a).orElseThrow();
    if (!slowest.resource.equals(top.resource)) {
      load +=
          " The longest mean wait, %s, is for %s."
              .formatted(Plots.brief(slowest.meanWait), nameOf(slowest));
    }
    return Optional.of(
        top.utilization < LOADED
            ? new Bottleneck(
                "No bottleneck.", "The busiest resource with a line is " + name + ". " + load)
            : new Bottleneck("Bottleneck: " + name + ".", load));
  }

  private String nameOf(Use use) {
    return hasSeveralSites() ? use.resource + " at " + use.site : use.resource;
  }

  private static String waitOf(Use use) {
    return Double.isNaN(use.meanWait) ? "" : ", with a mean wait of " + Plots.brief(use.meanWait);
  }

  private boolean hasSeveralSites() {
    return uses.stream().anyMatch(use -> !use.site.equals(uses.get(0).site));
  }

  Optional<Table> bySite() {
    if (!hasSeveralSites()) {
      return Optional.empty();
    }
    var rows = new ArrayList<List<String>>();
    rows.add(List.of("site", "resource", UTILIZATION, "mean wait", "mean line"));
    for (Use use : uses) {
      rows.add(
          List.of(
              use.site,
              use.resource,
              Text.percent(use.utilization),
              Rounding.brief(use.meanWait),
              Rounding.brief(use.meanLine)));
    }
    return Optional.of(new Table("Resources at each site, the busiest first", rows, 2, 0));
  }

  /**
   * A bar for each of the busiest resources, with a whisker from its idlest site to its busiest.
   */
  Html plot() {
    var byResource = new LinkedHashMap<String, List<Double>>();
    uses.forEach(
        use ->
            byResource
                .computeIfAbsent(use.resource, unused -> new ArrayList<>())
                .add(100 * use.utilization));
    var bars = new ArrayList<Plots.Bar>();
    byResource.forEach(
        (resource, percents) -> {
          var all = percents.stream().mapToDouble(percent -> percent).summaryStatistics();
          double low = percents.size() > 1 ? all.getMin() : Double.NaN;
          bars.add(
              new Plots.Bar(
                  resource, all.getAverage(), low, percents.size() > 1 ? all.getMax() : low));
        });
    String title =
        byResource.size() < uses.size()
            ? "Utilization, %: mean and range over sites"
            : "Utilization, %";
    return bars.size() < 2
        ? Html.NONE
        : Plots.bars(title, bars.subList(0, Math.min(bars.size(), MOST_BARS)), 100);
  }
}
