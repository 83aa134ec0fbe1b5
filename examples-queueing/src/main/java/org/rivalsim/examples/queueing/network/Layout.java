package org.rivalsim.examples.queueing.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Ref;
import org.rivalsim.examples.queueing.HeapBudget;

/**
 * What the facilities of one run share. The lists have an item for each station.
 *
 * @param homes the facility that holds it
 * @param seeds of its {@link Streams}
 * @param records whether each visit is emitted
 */
record Layout(
    List<StationPlan> stations,
    Grouping grouping,
    List<Ref<Facility.Event>> homes,
    List<Long> seeds,
    @Nullable Periods periods,
    boolean records,
    double warmup,
    double until,
    Resolution resolution,
    HeapBudget budget) {}
