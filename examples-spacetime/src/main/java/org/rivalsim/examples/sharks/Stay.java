package org.rivalsim.examples.sharks;

/** The time [from, to) for which one sector is in charge of a creature. */
record Stay(Creature creature, Tile tile, double from, double to) {}
