package org.rivalsim.examples.sharks;

/** A shark or a fish: where it is at time 0, and the velocity that it keeps for ever. */
record Creature(int id, double x, double y, double vx, double vy) {}
