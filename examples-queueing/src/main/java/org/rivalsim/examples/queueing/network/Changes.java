package org.rivalsim.examples.queueing.network;

import java.util.Map;

/**
 * What changes at the branch of an experiment. In the run before the branch, nothing does.
 *
 * @param stations for each that changes, its streams of arrivals whose rate does. A stream has its
 *     new mean gap over the old one, or NaN if either is a list of rates.
 */
record Changes(double time, Map<Integer, Map<Integer, Double>> stations) {}
