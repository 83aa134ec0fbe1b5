package org.rivalsim.internal.stats;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rivalsim.stats.Tally;

/**
 * A histogram of a tally, made after the run from the bins that the tally keeps for percentiles.
 *
 * @param from where the first column begins; whole numbers lie in the middle of a unit
 * @param shares of all values, for each column; a long tail is left out
 */
public record Density(double from, double width, List<Double> shares) {
  private static final int MOST_COLUMNS = 40;
  private static final int FEWEST_COLUMNS = 4;
  private static final double TAIL_PERCENT = 0.5;

  /** Empty if the values lie too close together for the tally's bins to show a shape. */
  public static Optional<Density> of(Tally tally) {
    return tally instanceof TallySeries series && series.min() < series.max()
        ? of(series.percentiles())
        : Optional.empty();
  }

  private static Optional<Density> of(Percentiles values) {
    long tail = (long) ((double) values.count() * TAIL_PERCENT / 100);
    double low = values.valueAt(tail + 1);
    double high = values.valueAt(values.count() - tail);
    // A tail is cut only if it is long, or if it holds all the spread.
    double bulk = high > low ? high - low : Double.POSITIVE_INFINITY;
    low = low - values.min() < bulk / 4 ? values.min() : low;
    high = values.max() - high < bulk / 4 ? values.max() : high;

    boolean whole = values.areWhole();
    double resolution = Math.scalb(1.0, Math.getExponent(Math.max(-low, high))) / Sketch.BINS;
    double width =
        roundUp(Math.max((high - low) / MOST_COLUMNS, Math.max(resolution, whole ? 1 : 0)));
    double margin = whole ? 0.5 : 0;
    double from = Math.floor(low / width) * width - margin;
    double columns = Math.floor((high - from) / width) + 1;
    if (!(columns <= 2 * MOST_COLUMNS) || (columns < FEWEST_COLUMNS && !(whole && width == 1))) {
      return Optional.empty();
    }
    double[] shares = new double[(int) columns];
    for (Sketch.Bin bin : values.bins()) {
      double least = Math.max(values.min(), whole ? Math.ceil(bin.low()) : bin.low()) - margin;
      double most = Math.min(values.max(), whole ? Math.floor(bin.high()) : bin.high()) + margin;
      double share = (double) bin.count() / (double) values.count();
      spread(share, (least - from) / width, (most - from) / width, shares);
    }
    return Optional.of(new Density(from, width, Arrays.stream(shares).boxed().toList()));
  }

  /** Spreads a share evenly between two places, which count in columns. */
  private static void spread(double share, double from, double to, double[] columns) {
    for (int at = (int) Math.max(0, from); at <= to && at < columns.length; at++) {
      double overlap = Math.min(to, at + 1) - Math.max(from, at);
      columns[at] += to > from ? share * overlap / (to - from) : share;
    }
  }

  /** The next of 1, 2, 5, 10 and so on. */
  private static double roundUp(double width) {
    double unit = Math.pow(10, Math.floor(Math.log10(width)));
    return unit * (width <= unit ? 1 : width <= 2 * unit ? 2 : width <= 5 * unit ? 5 : 10);
  }
}
