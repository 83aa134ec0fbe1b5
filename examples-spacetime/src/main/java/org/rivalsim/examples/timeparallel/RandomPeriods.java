package org.rivalsim.examples.timeparallel;

import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.rivalsim.InputException;

/** Independent periods: each source is on with one probability, and lengths are geometric. */
final class RandomPeriods implements Periods {
  private final long count;
  private final Draws activity;
  private final Draws lengths;
  private final double[] atMostActive;
  private final double lengthScale;

  RandomPeriods(long count, int sources, double onProbability, double meanLength, long seed) {
    Require.between("--sources", sources, 1, MAX_SOURCES);
    if (!(onProbability >= 0 && onProbability <= 1)) {
      throw new InputException("--activity must be from 0 to 1, not " + onProbability);
    }
    if (!(meanLength >= 1 && meanLength <= MAX_LENGTH)) {
      throw new InputException(
          "--mean-length must be from 1 to " + MAX_LENGTH + ", not " + meanLength);
    }
    if (count * meanLength * sources > 1e18) {
      throw new InputException("--items times --mean-length times --sources must not pass 1e18");
    }
    this.count = count;
    this.activity = new Draws(seed, "activity");
    this.lengths = new Draws(seed, "lengths");
    BinomialDistribution active = BinomialDistribution.of(sources, onProbability);
    this.atMostActive =
        IntStream.rangeClosed(0, sources).mapToDouble(active::cumulativeProbability).toArray();
    this.lengthScale = 1 / Math.log1p(-1 / meanLength);
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public int active(long period) {
    double u = activity.unit(period);
    int least = 0;
    for (int range = atMostActive.length; range > 1; range -= range / 2) {
      least += atMostActive[least + range / 2 - 1] < u ? range / 2 : 0;
    }
    return least;
  }

  @Override
  public long length(long period) {
    return 1 + (long) (Math.log(lengths.unit(period)) * lengthScale);
  }
}
