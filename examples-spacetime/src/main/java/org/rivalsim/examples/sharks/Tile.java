package org.rivalsim.examples.sharks;

/**
 * A sector in one copy of the ocean. Copies tile the plane, so that no path ever has to wrap.
 *
 * @param lapsX how many oceans east of the first this copy lies
 * @param lapsY how many north
 */
record Tile(int column, int row, long lapsX, long lapsY) {}
