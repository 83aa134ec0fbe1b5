package org.rivalsim.cli.internal.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rivalsim.cli.internal.output.Text;

/**
 * A titled table, for the terminal or the report.
 *
 * @param rows the heading, and then the body
 * @param names how many columns, from the left, hold names and not figures
 * @param best the index among the rows of the one to mark, or 0 for none
 */
record Table(String title, List<List<String>> rows, int names, int best) {
  private static final int TERMINAL_WIDTH = 100;
  private static final int PAGE_WIDTH = 160;

  /** So few columns are never split: a long line is easier to read than a lone column. */
  private static final int KEPT_TOGETHER = 9;

  private static final int MAX_PRINTED = 60;
  private static final int MAX_OPEN = 30;
  private static final int OPEN_OF_LONG = 10;
  private static final int MAX_IN_PAGE = 2000;

  Table(String title, List<List<String>> rows) {
    this(title, rows, 1, 0);
  }

  /** The first rows, with the best if it lies further down. */
  Table first(int count) {
    if (size() <= count) {
      return this;
    }
    var kept = new ArrayList<>(rows.subList(0, count + 1));
    if (best > count) {
      kept.set(count, rows.get(best));
    }
    String part = "%s of %s rows".formatted(Text.of(count), Text.of(size()));
    return new Table(
        title.isEmpty() ? part : title + " (" + part + ")", kept, names, Math.min(best, count));
  }

  void print(PrintWriter out) {
    for (Table part : first(MAX_PRINTED).fitted(TERMINAL_WIDTH)) {
      out.println("\n" + Text.printable(part.title));
      var lines = new ArrayList<>(part.rows);
      if (part.best > 0) {
        lines.set(part.best, joined(lines.get(part.best), List.of("<- best")));
      }
      lines.removeIf(line -> line.stream().allMatch(String::isEmpty));
      Text.table(out, names, lines);
    }
    if (size() > MAX_PRINTED) {
      out.println("  --json and --out have them all.");
    }
  }

  /** A long table shows its first rows, and the rest on demand. */
  Html html() {
    return size() <= MAX_OPEN
        ? open()
        : Html.of("{}{}", first(OPEN_OF_LONG).open(), folded("All " + Text.of(size()) + " rows"));
  }

  /** Only the title, which opens the table. */
  Html folded() {
    return folded(title);
  }

  private Html folded(String summary) {
    Html table = new Table("", rows, names, best).first(MAX_IN_PAGE).open();
    return Html.of("<details><summary>{}</summary>{}</details>", summary, table);
  }

  private Html open() {
    return Html.of("{}", fitted(PAGE_WIDTH).stream().map(Table::markup).toList());
  }

  private Html markup() {
    var body = new ArrayList<Html>();
    for (int at = 1; at < rows.size(); at++) {
      body.add(
          Html.of(at == best ? "<tr class=\"best\">{}</tr>\n" : "<tr>{}</tr>\n", cells("td", at)));
    }
    return Html.of(
        "<div class=\"scroll\"><table>{}<thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>",
        title.isEmpty() ? Html.NONE : Html.of("<caption>{}</caption>", title),
        cells("th", 0),
        body);
  }

  private List<Html> cells(String tag, int row) {
    var cells = new ArrayList<Html>();
    for (String text : rows.get(row)) {
      Html mark =
          row > 0 && row == best && cells.isEmpty() ? Html.of(" <mark>best</mark>") : Html.NONE;
      Html side = cells.size() < names ? Html.of(" class=\"left\"") : Html.NONE;
      cells.add(Html.of("<{}{}>{}{}</{}>", tag, side, text, mark, tag));
    }
    return cells;
  }

  /** A table that is too wide is turned on its side if it then fits, or else split evenly. */
  List<Table> fitted(int room) {
    int columns = rows.get(0).size();
    if (columns <= Math.max(KEPT_TOGETHER, names + 1) || width() <= room) {
      return List.of(this);
    }
    if (names == 1 && best == 0 && size() < columns && transposed().width() <= room) {
      return List.of(transposed());
    }
    int figures = columns - names;
    int count = Math.min((width() + room - 1) / room, (figures + 1) / 2);
    List<Table> parts = split(count);
    while (2 * (count + 1) <= figures && parts.stream().anyMatch(part -> part.width() > room)) {
      parts = split(++count);
    }
    return parts;
  }

  private List<Table> split(int count) {
    int figures = rows.get(0).size() - names;
    var parts = new ArrayList<Table>();
    for (int part = 0; part < count; part++) {
      int from = names + part * figures / count;
      int to = names + (part + 1) * figures / count;
      List<List<String>> cut =
          rows.stream().map(row -> joined(row.subList(0, names), row.subList(from, to))).toList();
      parts.add(new Table(part == 0 ? title : (title + " (continued)").strip(), cut, names, best));
    }
    return parts;
  }

  private Table transposed() {
    return new Table(
        title,
        IntStream.range(0, rows.get(0).size())
            .mapToObj(column -> rows.stream().map(row -> row.get(column)).toList())
            .toList());
  }

  private int size() {
    return rows.size() - 1;
  }

  private int width() {
    return IntStream.range(0, rows.get(0).size())
        .map(column -> 2 + rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
        .sum();
  }

  static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
