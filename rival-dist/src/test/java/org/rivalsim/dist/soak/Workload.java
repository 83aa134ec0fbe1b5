package org.rivalsim.dist.soak;

import java.util.Locale;

/** Scenarios of a few seconds. The first four stream rows to files while they run. */
enum Workload {
  ROADS("road-network --set spillback=true --set demand-scale=0.5", 70, 1),
  CLINIC(
      "queueing --config config/queueing-clinic.conf --replications 1 --set records=true"
          + " --warmup 200 --until 1500",
      1500,
      10),
  SHARKS("sharks --set sharks=512 --set fish=1024 --set size=2048 --until 30", 30, 1),
  DIFFUSION("diffusion --set width=6 --set depth=6 --set height=2 --until 90", 90, 2),
  TRAFFIC("traffic --set cars=200 --set pedestrians=50 --set city-size=4 --until 240", 240, 5),
  HOSPITALS("hospitals --set hospitals=6 --series 200 --until 3000", 3000, 50),
  PHOLD("phold --set objects=64 --until 30", 30, 0.5);

  static final int CHECKPOINTS = 30;

  final String scenario;
  final double checkpointEvery;

  /** A modest window for speculation, in model time. */
  final double window;

  Workload(String scenario, double roughEnd, double window) {
    this.scenario = scenario;
    checkpointEvery = roughEnd / CHECKPOINTS;
    this.window = window;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
