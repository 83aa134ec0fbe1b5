package org.rivalsim.stats;

/**
 * A quantity that holds its value between changes. Over several objects, {@code mean} and {@code
 * last} are those of their sum, while {@code min} and {@code max} are those of any one.
 *
 * @param mean weighted by time, from the warm-up to the end
 * @param interval of the mean, by batch means
 */
public record Level(double mean, double min, double max, double last, Interval interval) {}
