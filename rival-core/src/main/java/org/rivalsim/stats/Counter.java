package org.rivalsim.stats;

/**
 * A running total.
 *
 * @param rate the total per unit of model time, from the warm-up to the end
 * @param interval of the rate, by batch means
 */
public record Counter(long total, double rate, Interval interval) {}
