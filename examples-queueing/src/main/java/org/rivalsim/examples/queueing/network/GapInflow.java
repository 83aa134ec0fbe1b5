package org.rivalsim.examples.queueing.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;
import org.rivalsim.examples.queueing.Distribution;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.spi.Parameters;

/** Arrivals with independent gaps between them. Without a batch size they come one at a time. */
record GapInflow(Distribution gap, JobClass jobClass, @Nullable BatchSize size) implements Inflow {
  static GapInflow read(Parameters stream, JobClass jobClass) {
    Distribution gap = Distributions.read(stream, "class", "file", "rates", "batch");
    if (gap.mean() == 0) {
      throw stream.error("distribution", "the mean time between arrivals must be above 0");
    }
    return new GapInflow(gap, jobClass, stream.has("batch") ? BatchSize.read(stream) : null);
  }

  @Override
  public Batch next(long number, double now, RandomStream random) {
    double time = now + gap.draw(random);
    return new Batch(time, jobClass, size == null ? 1 : size.draw(random), Double.NaN);
  }

  @Override
  public Drawn nextAcross(double time, long number, double now, RandomStream random) {
    Batch batch = next(number, now, random);
    return new Drawn(batch, (batch.time() - time) / gap.mean());
  }

  @Override
  public Batch retime(double time, Drawn drawn, RandomStream random) {
    int jobs = drawn.batch() != null ? drawn.batch().size() : size == null ? 1 : size.draw(random);
    return new Batch(time + drawn.left() * gap.mean(), jobClass, jobs, Double.NaN);
  }

  @Override
  public boolean isPlain() {
    return size == null;
  }

  @Override
  public List<JobClass> classes() {
    return List.of(jobClass);
  }

  @Override
  public boolean isEndless() {
    return true;
  }
}
