package org.rivalsim.timeparallel;

/**
 * The answer of a time-parallel run, and what it cost.
 *
 * @param end the state after the last item, as the sequential loop gives it
 * @param totals the totals of all items, as the sequential loop gives them
 * @param segments how many segments were simulated apart
 * @param rounds how many passes were made, the first included
 * @param revisited how many items the fix-ups, or the searches for regeneration points, went over
 */
public record Solution<S, T extends Totals<T>>(
    S end, T totals, long segments, int rounds, long revisited) {}
