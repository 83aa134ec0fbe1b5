package org.rivalsim.cli.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.rivalsim.cli.internal.output.Text;

/** The report's plots, as inline SVG, so that they print and need no script. */
final class Plots {
  private static final int WIDTH = 320;
  private static final int HEIGHT = 150;
  private static final int LEFT = 44;
  private static final int RIGHT = WIDTH - 14;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 20;
  private static final int BAR_ROW = 20;
  private static final int BAR_LEFT = 100;
  private static final int BAR_RIGHT = WIDTH - 48;
  private static final int MAX_LABEL = 15;

  record Point(double x, double y) {}

  /** A value, with the ends of its interval, which are NaN if it has none. */
  record Bar(String label, double value, double low, double high) {}

  private Plots() {}

  static Html line(String title, String colour, List<Point> points) {
    double right = points.stream().mapToDouble(Point::x).max().orElse(0);
    double top = roundUp(points.stream().mapToDouble(Point::y).max().orElse(0));
    String path =
        points.stream()
            .map(p -> at(p.x(), right, LEFT, RIGHT) + "," + at(p.y(), top, BOTTOM, TOP))
            .collect(Collectors.joining(" "));
    Html curve = Html.of("<polyline class=\"{}\" points=\"{}\"/>", colour, path);
    return figure(title, HEIGHT, List.of(axes("0", brief(right) + " s", top), curve));
  }

  /**
   * Horizontal bars from zero, with whiskers for their intervals, on a scale at least up to {@code
   * full}.
   */
  static Html bars(String title, List<Bar> bars, double full) {
    double least = 0;
    double most = full;
    for (Bar bar : bars) {
      least = Math.min(least, Double.isFinite(bar.low()) ? bar.low() : bar.value());
      most = Math.max(most, Double.isFinite(bar.high()) ? bar.high() : bar.value());
    }
    var parts = new ArrayList<Html>();
    for (Bar bar : bars) {
      parts.add(bar(bar, parts.size() * BAR_ROW, least, most - least));
    }
    return figure(title, bars.size() * BAR_ROW + 4, parts);
  }

  private static Html bar(Bar bar, int y, double least, double span) {
    String label = bar.label();
    Html whisker =
        Double.isFinite(bar.high() - bar.low())
            ? Html.of(
                "<path class=\"whisker\" d=\"M{} 8v8m0-4H{}m0-4v8\"/>",
                at(bar.low() - least, span, BAR_LEFT, BAR_RIGHT),
                at(bar.high() - least, span, BAR_LEFT, BAR_RIGHT))
            : Html.NONE;
    return Html.of(
        """
        <g transform="translate(0 {})"><title>{}</title><text y="16">{}</text>
        <path class="blue" opacity=".55" d="M{} 6H{}v12H{}z"/>{}
        <text x="{}" y="16" text-anchor="end">{}</text></g>""",
        y,
        label,
        shortened(label, MAX_LABEL),
        at(-least, span, BAR_LEFT, BAR_RIGHT),
        at(bar.value() - least, span, BAR_LEFT, BAR_RIGHT),
        at(-least, span, BAR_LEFT, BAR_RIGHT),
        whisker,
        WIDTH,
        brief(bar.value()));
  }

  private static Html axes(String from, String to, double top) {
    var parts = new ArrayList<Html>();
    for (double value : new double[] {0, top / 2, top}) {
      String y = at(value, top, BOTTOM, TOP);
      parts.add(Html.of("<path class=\"grid\" d=\"M{} {}H{}\"/>", LEFT, y, RIGHT));
      parts.add(label(LEFT - 6, y, "end", brief(value)));
    }
    parts.add(label(LEFT, HEIGHT - 8, "start", from));
    parts.add(label(RIGHT, HEIGHT - 8, "end", to));
    return Html.of("{}", parts);
  }

  static String shortened(String label, int most) {
    return label.codePointCount(0, label.length()) > most
        ? label.substring(0, label.offsetByCodePoints(0, Math.max(1, most - 1))) + "…"
        : label;
  }

  static Html label(Object x, Object y, String anchor, String text) {
    return Html.of(
        "<text x=\"{}\" y=\"{}\" dy=\"4\" text-anchor=\"{}\">{}</text>", x, y, anchor, text);
  }

  private static Html figure(String title, int height, List<Html> parts) {
    return Html.of(
        "<div><h3>{}</h3><svg role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {} {}\">{}</svg></div>\n",
        title,
        title,
        WIDTH,
        height,
        parts);
  }

  /** Where a value in [0, span] falls between two coordinates. */
  private static String at(double value, double span, int from, int to) {
    return String.format(Locale.ROOT, "%.1f", from + (span > 0 ? value / span : 0) * (to - from));
  }

  /** The next round number, whose half is round too. */
  private static double roundUp(double value) {
    if (!(value > 0)) {
      return 1;
    }
    double unit = Math.pow(10, Math.floor(Math.log10(value)));
    return Math.ceil(value / unit) * unit;
  }

  /**
   * Three significant digits, with K, M or B for large numbers, and an exponent for extreme ones.
   */
  static String brief(double value) {
    if (!Double.isFinite(value)) {
      return Text.of(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(3));
    double size = Math.abs(rounded.doubleValue());
    if (size >= 1e12 || (size > 0 && size < 1e-4)) {
      return String.format(Locale.ROOT, "%.2e", value).replaceFirst("\\.?0*e\\+?(-?)0*", "e$1");
    }
    int thousands = Math.max(0, Math.min(3, (rounded.precision() - rounded.scale() - 1) / 3));
    return Text.of(rounded.movePointLeft(3 * thousands).doubleValue())
        + List.of("", "K", "M", "B").get(thousands);
  }
}
