package org.rivalsim.parallel.internal.meta;

import org.rivalsim.parallel.internal.plan.RunPlan;
import org.rivalsim.parallel.internal.protocol.Throttle;

/**
 * What all MetaObjects of one lane have in common.
 *
 * @param lookahead the model's, kept here for the hot path
 * @param longestReplay the most requests between two snapshots
 */
public record Surroundings(RunPlan plan, Throttle throttle, long lookahead, int longestReplay) {}
