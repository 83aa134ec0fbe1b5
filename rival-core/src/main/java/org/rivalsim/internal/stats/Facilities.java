package org.rivalsim.internal.stats;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tells the statistics that resources, stores and their like record unasked from a model's own. */
public final class Facilities {
  private static final List<String> ENDINGS =
      List.of(
          ".room.line",
          ".room.wait",
          ".room.gaveUp",
          ".line",
          ".wait",
          ".gaveUp",
          ".busy",
          ".capacity",
          ".preempted",
          ".level",
          ".utilization");

  private Facilities() {}

  /** The facility that recorded a statistic, given the names of all. Every facility has a line. */
  public static Optional<String> ownerOf(String statistic, Set<String> all) {
    return ENDINGS.stream()
        .filter(statistic::endsWith)
        .map(ending -> statistic.substring(0, statistic.length() - ending.length()))
        .filter(facility -> all.contains(facility + ".line"))
        .findFirst();
  }

  /** Whether the model itself recorded the statistic. A name with a slash is only a detail. */
  public static boolean isOwn(String statistic, Set<String> all) {
    return !statistic.contains("/") && ownerOf(statistic, all).isEmpty();
  }
}
