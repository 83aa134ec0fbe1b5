package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.stats.Interval;

/** A plot of several lines with their intervals, as inline SVG. */
final class Chart {
  /** As many as the style sheet has colours. */
  static final int MAX_LINES = 8;

  private static final int WIDTH = 400;
  private static final int HEIGHT = 180;
  private static final int LEFT = 50;
  private static final int RIGHT = WIDTH - 16;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 36;
  private static final int MAX_POINTS = 600;
  private static final int CHARACTER_WIDTH = 6;

  /** The share of a step by which an interval may pass the last tick without adding another. */
  private static final double SLACK = 0.05;

  /** How points and their intervals are drawn. */
  enum Style {
    /** A line in a band. */
    CURVE,
    /** Dots with whiskers, joined by a line. */
    JOINED,
    /** Dots with whiskers. */
    APART,
    /** Columns from 0, which are equally wide and fill the axis. */
    COLUMNS
  }

  /** A y that is NaN leaves a gap. */
  record Point(double x, double y, Interval interval) {}

  /** The note follows the label in the legend. */
  record Line(String label, String note, List<Point> points) {
    Line(String label, List<Point> points) {
      this(label, "", points);
    }

    Line with(String text) {
      return new Line(label, text, points);
    }
  }

  record Tick(double at, String label) {}

  record Axis(String title, double low, double high, List<Tick> ticks) {
    /** An axis over exactly this range, with ticks at round numbers. */
    static Axis over(String title, double low, double high) {
      double end = high > low ? high : low + Math.max(1, Math.abs(low));
      double step = roundStep(end - low);
      var ticks = new ArrayList<Tick>();
      double first = Math.ceil(low / step - 1e-9);
      for (int i = 0; i < 12 && (first + i) * step <= end + step * 1e-9; i++) {
        double at = (first + i) * step;
        boolean inFull = step < Math.abs(at) / 100 || (step < 1000 && step >= 1e-4);
        ticks.add(new Tick(at, inFull ? Text.of(at) : Plots.brief(at)));
      }
      return new Axis(title, low, end, ticks);
    }

    /** An axis with a place for each label, at 0, 1 and so on. */
    static Axis of(String title, List<String> labels) {
      int every = (labels.size() + 11) / 12;
      List<Tick> ticks =
          IntStream.range(0, labels.size())
              .filter(i -> i % every == 0)
              .mapToObj(i -> new Tick(i, labels.get(i)))
              .toList();
      return new Axis(title, -0.5, labels.size() - 0.5, ticks);
    }

    private static double roundStep(double span) {
      double unit = Math.pow(10, Math.floor(Math.log10(span / 5)));
      double steps = span / 5 / unit;
      return unit * (steps <= 1 ? 1 : steps <= 2 ? 2 : steps <= 5 ? 5 : 10);
    }
  }

  private final Axis across;
  private final Axis up;
  private final List<Html> parts = new ArrayList<>();

  private Chart(Axis across, Axis up) {
    this.across = across;
    this.up = up;
  }

  /** Draws the first {@link #MAX_LINES} lines. */
  static Html of(String title, Axis across, Style style, List<Line> all) {
    List<Line> lines = all.subList(0, Math.min(all.size(), MAX_LINES));
    var chart = new Chart(across, valueAxis(lines));
    chart.drawAxes();
    var legend = new ArrayList<Html>();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      double shift = style == Style.APART ? 7 * (i - (lines.size() - 1) / 2.0) : 0;
      if (style == Style.COLUMNS) {
        chart.drawColumns(line.points);
      } else {
        chart.draw(i, thinned(line.points), style, shift);
      }
      if (!line.label.isEmpty() || !line.note.isEmpty()) {
        Html key = line.label.isEmpty() ? Html.NONE : Html.of("<i></i>{} ", line.label);
        legend.add(Html.of("<li class=\"c{}\">{}<span>{}</span></li>", i, key, line.note));
      }
    }
    if (lines.size() < all.size()) {
      legend.add(Html.of("<li><span>{} more are not drawn</span></li>", all.size() - lines.size()));
    }
    return Html.of(
        """
        <figure><h3>{}</h3><svg role="img" aria-label="{}" viewBox="0 0 {} {}">{}</svg>
        <ul class="key">{}</ul></figure>
        """,
        title,
        title,
        WIDTH,
        HEIGHT,
        chart.parts,
        legend);
  }

  /** Includes 0. A wide interval may stretch the axis only so far, and is cut off beyond. */
  private static Axis valueAxis(List<Line> lines) {
    var values = new DoubleSummaryStatistics();
    var ends = new DoubleSummaryStatistics();
    values.accept(0);
    ends.accept(0);
    for (Point point : lines.stream().flatMap(line -> line.points.stream()).toList()) {
      if (Double.isFinite(point.y)) {
        values.accept(point.y);
        if (Double.isFinite(point.interval.halfWidth())) {
          ends.accept(point.interval.low());
          ends.accept(point.interval.high());
        }
      }
    }
    double low = Math.min(values.getMin(), Math.max(ends.getMin(), 1.5 * values.getMin()));
    double high = Math.max(values.getMax(), Math.min(ends.getMax(), 1.5 * values.getMax()));
    double step = Axis.roundStep(high > low ? high - low : 1);
    return Axis.over(
        "",
        Math.min(values.getMin(), Math.floor(low / step + SLACK) * step),
        Math.max(values.getMax(), Math.ceil(high / step - SLACK) * step));
  }

  /** Of a long line, keeps the lowest and the highest point of each stretch. */
  static List<Point> thinned(List<Point> points) {
    if (points.size() <= MAX_POINTS) {
      return points;
    }
    var kept = new ArrayList<Point>();
    int stretch = 2 * points.size() / MAX_POINTS + 1;
    for (int from = 0; from < points.size(); from += stretch) {
      List<Point> sorted =
          points.subList(from, Math.min(points.size(), from + stretch)).stream()
              .filter(point -> Double.isFinite(point.y))
              .sorted(Comparator.comparingDouble(Point::y))
              .toList();
      if (!sorted.isEmpty()) {
        Stream.of(sorted.get(0), sorted.get(sorted.size() - 1))
            .sorted(Comparator.comparingDouble(Point::x))
            .forEach(kept::add);
      }
    }
    return kept;
  }

  private void drawAxes() {
    for (Tick tick : up.ticks) {
      parts.add(Html.of("<path class=\"grid\" d=\"M{} {}H{}\"/>", LEFT, y(tick.at), RIGHT));
      parts.add(Plots.label(LEFT - 6, y(tick.at), "end", tick.label));
    }
    int room = (RIGHT - LEFT) / Math.max(1, across.ticks.size()) / CHARACTER_WIDTH;
    for (Tick tick : across.ticks) {
      parts.add(Html.of("<path class=\"grid\" d=\"M{} {}v4\"/>", x(tick.at, 0), BOTTOM));
      parts.add(
          Plots.label(x(tick.at, 0), BOTTOM + 12, "middle", Plots.shortened(tick.label, room)));
    }
    parts.add(
        Plots.label((LEFT + RIGHT) / 2, HEIGHT - 8, "middle", Plots.shortened(across.title, 60)));
  }

  private void drawColumns(List<Point> points) {
    double half = 0.46 * (across.high - across.low) / points.size();
    var path = new StringBuilder();
    for (Point top : points) {
      path.append(
          "M%s %sV%sH%sV%sz"
              .formatted(x(top.x - half, 0), y(0), y(top.y), x(top.x + half, 0), y(0)));
    }
    parts.add(Html.of("<path class=\"column\" d=\"{}\"/>", path));
  }

  private void draw(int colour, List<Point> points, Style style, double shift) {
    var line = new StringBuilder();
    var bands = new StringBuilder();
    var dots = new StringBuilder();
    var whiskers = new StringBuilder();
    for (List<Point> stretch : stretches(points, point -> Double.isFinite(point.y))) {
      for (Point point : stretch) {
        String at = x(point.x, shift) + " " + y(point.y);
        if (style != Style.APART) {
          line.append(point == stretch.get(0) ? "M" : "L").append(at);
        }
        if (style != Style.CURVE || stretch.size() == 1) {
          dots.append("M").append(at).append("h0");
        }
      }
    }
    for (List<Point> stretch :
        stretches(points, point -> Double.isFinite(point.interval.halfWidth()))) {
      var back = new StringBuilder("z");
      for (Point point : stretch) {
        String x = x(point.x, shift);
        if (style == Style.CURVE) {
          bands
              .append(point == stretch.get(0) ? "M" : "L")
              .append(x + " " + y(point.interval.high()));
          back.insert(0, "L" + x + " " + y(point.interval.low()));
        } else {
          whiskers.append(
              "M%s %sm-4 0h8m-4 0V%sm-4 0h8"
                  .formatted(x, y(point.interval.low()), y(point.interval.high())));
        }
      }
      bands.append(style == Style.CURVE ? back : "");
    }
    parts.add(
        Html.of(
            """
            <g class="c{}"><path class="band" d="{}"/><path class="curve" d="{}"/>\
            <path class="range" d="{}"/><path class="dots" d="{}"/></g>""",
            colour,
            bands,
            line,
            whiskers,
            dots));
  }

  /** The runs of neighbouring points that pass a test. */
  private static List<List<Point>> stretches(List<Point> points, Predicate<Point> test) {
    var stretches = new ArrayList<List<Point>>();
    int from = 0;
    for (int to = 0; to <= points.size(); to++) {
      if (to == points.size() || !test.test(points.get(to))) {
        if (to > from) {
          stretches.add(points.subList(from, to));
        }
        from = to + 1;
      }
    }
    return stretches;
  }

  private String x(double value, double shift) {
    return place(value, across, LEFT + shift, RIGHT + shift);
  }

  private String y(double value) {
    return place(value, up, BOTTOM, TOP);
  }

  private static String place(double value, Axis axis, double from, double to) {
    double share = Math.max(0, Math.min(1, (value - axis.low) / (axis.high - axis.low)));
    return String.format(Locale.ROOT, "%.1f", from + share * (to - from));
  }
}
