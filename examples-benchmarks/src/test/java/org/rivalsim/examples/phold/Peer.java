package org.rivalsim.examples.phold;

/** PHOLD on an event list other than Rival's, with time in doubles and state in plain arrays. */
abstract class Peer {
  private final Phold phold;
  private final long[] streams;
  private final double[] xs;
  private long events;

  Peer(Phold phold) {
    this.phold = phold;
    streams = new long[phold.objects()];
    xs = new double[phold.objects()];
  }

  /** Returns the number of events before {@code until}. */
  final long run(double until) {
    for (int object = 0; object < streams.length; object++) {
      streams[object] = SplitMix.initialState(object, 1);
      for (int event = 0; event < phold.population(); event++) {
        schedule(object, phold.delay(draw(object)));
      }
    }
    loop(until);
    return events;
  }

  abstract void schedule(int object, double delay);

  abstract void loop(double until);

  final void handle(int object) {
    events++;
    xs[object] = phold.compute(xs[object]);
    int to = draw(object) < phold.remote() ? (int) (draw(object) * streams.length) : object;
    schedule(to, phold.delay(draw(object)));
  }

  private double draw(int object) {
    streams[object] += SplitMix.GAMMA;
    return SplitMix.uniform(streams[object]);
  }
}
