package org.rivalsim.internal.stats;

/** The ticks over which statistics are taken. {@code until} is Long.MAX_VALUE if there is none. */
public record Period(long warmup, long until, long ticksPerUnit) {}
