package org.rivalsim.examples.timeparallel;

import java.util.Arrays;
import java.util.Locale;
import org.rivalsim.InputException;

/**
 * A distribution of times, sampled by inversion so that each takes exactly one random number.
 *
 * @param scale in ticks: the mean, the value, the lower bound or the scale, by family
 * @param shape the width in ticks of a uniform distribution, or 1 over a Weibull shape
 */
record Durations(Family family, double scale, double shape) {
  static final double TICKS_PER_UNIT = 1e9;
  static final String FORMS =
      "exponential:MEAN, constant:VALUE, uniform:LOW:HIGH, weibull:SCALE:SHAPE";

  enum Family {
    CONSTANT,
    EXPONENTIAL,
    UNIFORM,
    WEIBULL
  }

  static Durations parse(String option, String text) {
    String[] words = text.strip().toLowerCase(Locale.ROOT).split("\\s*:\\s*", -1);
    double[] numbers = Arrays.stream(words).skip(1).mapToDouble(Durations::number).toArray();
    if (numbers.length > 0 && Arrays.stream(numbers).allMatch(Durations::inRange)) {
      double first = numbers[0] * TICKS_PER_UNIT;
      double last = numbers[numbers.length - 1];
      String form = words[0] + numbers.length;
      if (form.equals("constant1")) {
        return new Durations(Family.CONSTANT, first, 0);
      } else if (form.equals("exponential1")) {
        return new Durations(Family.EXPONENTIAL, first, 0);
      } else if (form.equals("uniform2") && last >= numbers[0]) {
        return new Durations(Family.UNIFORM, first, last * TICKS_PER_UNIT - first);
      } else if (form.equals("weibull2") && last > 0) {
        return new Durations(Family.WEIBULL, first, 1 / last);
      }
    }
    throw new InputException(
        "%s: \"%s\" is not one of %s, with numbers that are 0 or from 1e-6 to 1e9"
            .formatted(option, text, FORMS));
  }

  /** Below a thousand ticks, rounding would change the distribution. */
  private static boolean inRange(double number) {
    return number == 0 || (number >= 1e-6 && number <= 1e9);
  }

  private static double number(String word) {
    try {
      return Double.parseDouble(word);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** Writes the ticks of {@code count} consecutive draws. */
  void fill(Draws draws, long first, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = ticks(draws.unit(first + i));
    }
  }

  /** Turns a number in (0, 1] into ticks. */
  private long ticks(double unit) {
    double ticks;
    if (family == Family.EXPONENTIAL) {
      ticks = -scale * Math.log(unit);
    } else if (family == Family.WEIBULL) {
      ticks = scale * Math.pow(-Math.log(unit), shape);
    } else {
      ticks = scale + shape * unit;
    }
    return (long) (ticks + 0.5);
  }
}
