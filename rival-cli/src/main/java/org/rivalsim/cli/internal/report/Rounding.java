package org.rivalsim.cli.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.stats.Interval;

/** Writes a figure with no more digits than its interval supports. */
final class Rounding {
  private static final MathContext WITHOUT_INTERVAL = new MathContext(4);

  /** Narrower than this share of the value, an interval is only the noise of arithmetic. */
  private static final double NEGLIGIBLE = 1e-12;

  private Rounding() {}

  /** As in {@code 1.23 ± 0.05}, or {@code 1.2 (0.9 to 2.4)} if the interval is lopsided. */
  static String of(Estimate estimate) {
    double half = estimate.interval().halfWidth();
    if (!(estimate.value() instanceof Number number) || !Double.isFinite(number.doubleValue())) {
      return Text.of(estimate.value());
    }
    double value = number.doubleValue();
    if (!Double.isFinite(half) || half <= NEGLIGIBLE * Math.abs(value)) {
      return Text.of(number);
    }
    BigDecimal width = new BigDecimal(half, new MathContext(2));
    int scale = width.scale() + 2 - width.precision();
    if (width.movePointRight(scale).intValue() >= 30) {
      scale--;
    }
    double low = estimate.interval().low();
    return Math.abs(value - low - half) < half / 20
        ? text(value, scale) + " ± " + text(half, scale)
        : "%s (%s to %s)"
            .formatted(
                text(value, scale), text(low, scale), text(estimate.interval().high(), scale));
  }

  /** The same, but a fraction without an interval has four digits, to fit a table. */
  static String brief(Estimate estimate) {
    return !(estimate.interval().halfWidth() > 0)
            && estimate.value() instanceof Double value
            && Math.abs(value) < 1e4
        ? Text.of(new BigDecimal(value, WITHOUT_INTERVAL).doubleValue())
        : of(estimate);
  }

  static String brief(double value) {
    return Double.isFinite(value) ? brief(new Estimate(value, Estimate.NONE)) : Text.of(value);
  }

  /** A share, as in {@code 71.2%} or {@code 71.2 ± 0.4%}. */
  static String percent(Estimate share) {
    Interval range = share.interval();
    if (!(range.halfWidth() > 0)) {
      return Double.isNaN(share.number()) ? "-" : Text.percent(share.number());
    }
    return of(
            new Estimate(100 * share.number(), new Interval(100 * range.low(), 100 * range.high())))
        + "%";
  }

  /** The middle of the interval of a difference, with its sign. */
  static String difference(Interval interval) {
    double middle = (interval.low() + interval.high()) / 2;
    return (middle > 0 ? "+" : "") + brief(new Estimate(middle, interval));
  }

  private static String text(double value, int scale) {
    BigDecimal rounded = new BigDecimal(value).setScale(scale, RoundingMode.HALF_EVEN);
    return Math.abs(scale) > 12
        ? rounded.toString()
        : String.format(Locale.ROOT, "%,." + Math.max(0, scale) + "f", rounded);
  }
}
