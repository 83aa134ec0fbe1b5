package org.rivalsim.examples.diffusion;

/** What each grid point emits on the channel {@code concentrations} when the run ends. */
record Concentration(int x, int y, int z, double value) {}
