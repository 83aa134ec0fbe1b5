package org.rivalsim.examples.queueing.network;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.rivalsim.RandomStream;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.spi.Parameters;

/**
 * Where a served job goes, by the numbers of the stations.
 *
 * @param shortest if not empty, it takes the place of {@code usual}
 */
record Routes(
    Chances<Integer> usual, Map<JobClass, Chances<Integer>> byClass, List<Integer> shortest) {
  static Routes read(Parameters station, Names stations, Classes classes) {
    List<Integer> shortest =
        station.list(
            "join-shortest", (list, item) -> stations.station(list.string(item), list, item));
    if (station.has("join-shortest") && station.has("routing")) {
      throw station.error("join-shortest", "give this or 'routing', not both");
    }
    if (station.has("join-shortest")
        && (shortest.isEmpty() || new HashSet<>(shortest).size() < shortest.size())) {
      throw station.error("join-shortest", "expected a list of stations, each named once");
    }
    return new Routes(
        chances(station, "routing", stations),
        classes.readEach(
            station.section("routing-by-class"), (all, key) -> chances(all, key, stations)),
        shortest);
  }

  private static Chances<Integer> chances(Parameters parent, String key, Names stations) {
    return new Chances<>(parent, key, name -> stations.station(name, parent.section(key), name));
  }

  /** None if the job leaves; several if it joins the shortest of them. */
  List<Integer> draw(JobClass jobClass, RandomStream random) {
    Chances<Integer> own = byClass.get(jobClass);
    if (own == null && !shortest.isEmpty()) {
      return shortest;
    }
    Integer next = (own == null ? usual : own).draw(random);
    return next == null ? List.of() : List.of(next);
  }

  /** Every station to which a job may go. */
  SortedSet<Integer> targets() {
    SortedSet<Integer> targets = new TreeSet<>(shortest);
    targets.addAll(usual.probabilities().keySet());
    byClass.values().forEach(own -> targets.addAll(own.probabilities().keySet()));
    return targets;
  }

  /** The stations to which a job of this class may go. */
  Collection<Integer> targetsOf(JobClass jobClass) {
    return byClass.containsKey(jobClass) || shortest.isEmpty()
        ? byClass.getOrDefault(jobClass, usual).probabilities().keySet()
        : shortest;
  }
}
