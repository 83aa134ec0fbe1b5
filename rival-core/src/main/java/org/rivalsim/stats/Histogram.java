package org.rivalsim.stats;

import java.util.List;

/** How many values fell below the bins, into each, and at or above their end. */
public record Histogram(Bins bins, long below, List<Long> counts, long above) {}
