package org.rivalsim.examples.queueing.models;

import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.examples.queueing.Job;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.io.TextFiles;
import org.rivalsim.io.TextLines;
import org.rivalsim.spi.Spelling;

/** Reads arrival times, and perhaps classes, from a CSV file as a spreadsheet saves it. */
final class ArrivalsFile {
  private static final int MAX_ROWS = 10_000_000;
  private static final int MAX_TITLE_ROWS = 20;
  private static final int MAX_LINES_IN_ROW = 100;
  private static final char NO_SEPARATOR = '\u001f';
  private static final Pattern NUMBER =
      Pattern.compile("\\+?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");

  /** 1,500 may be one and a half or fifteen hundred. */
  private static final Pattern LIKE_THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  /** Beside a decimal mark, or as spaces, marks of thousands can be nothing else. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[1-9]\\d{0,2}(?:([.,])\\d{3}(?:\\1\\d{3})*(?!\\1)[.,]\\d+|(?:[\\h']\\d{3})+(?:[.,]\\d+)?)");

  private static final Pattern GROUP_MARK = Pattern.compile("[\\h']|[.,](?=.*[.,])");
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?(totals?|sum):?");

  private record Layout(ObjectReader rows, int columns, int timeColumn, int classColumn) {}

  private final TextLines lines;
  private final String column;
  private final Function<String, @Nullable JobClass> classes;
  private final List<Job> jobs = new ArrayList<>();
  private @Nullable InputException ambiguity;
  private boolean decimalComma;
  private char decimalMark;

  private ArrivalsFile(
      TextLines lines, String column, Function<String, @Nullable JobClass> classes) {
    this.lines = lines;
    this.column = column;
    this.classes = classes;
  }

  /** {@code classes} gives the class of a name, also of the empty one; null if there is none. */
  static List<Job> read(Path file, String column, Function<String, @Nullable JobClass> classes) {
    try (TextLines lines = TextFiles.lines(file)) {
      return new ArrivalsFile(lines, column, classes).readAll(file);
    }
  }

  private List<Job> readAll(Path file) {
    Layout layout = null;
    int titles = 0;
    for (String line; titles <= MAX_TITLE_ROWS && (line = lines.next()) != null; ) {
      if (layout != null) {
        readRow(layout, line);
      } else if (titles == 0 && NUMBER.matcher(line.strip()).matches()) {
        layout = new Layout(reader(NO_SEPARATOR), 1, 0, -1);
        readRow(layout, line);
      } else if (!line.isBlank()) {
        layout = header(line);
        titles += layout == null ? 1 : 0;
      }
    }
    if (titles == 0 && layout == null) {
      throw new InputException(file + " is empty");
    }
    if (layout == null) {
      throw lines.error(
          "no header row names the column '" + column + "': add one, or set 'column'");
    }
    if (jobs.isEmpty()) {
      throw lines.error("no arrivals follow the header");
    }
    if (ambiguity != null && !decimalComma) {
      throw ambiguity;
    }
    return jobs;
  }

  private @Nullable Layout header(String line) {
    for (char separator : new char[] {NO_SEPARATOR, '\t', ';', ',', '|'}) {
      ObjectReader rows = reader(separator);
      List<String> names;
      try {
        names = split(rows, line);
      } catch (IOException notWithThisSeparator) {
        continue;
      }
      int time = indexOf(names, column);
      if (time >= 0) {
        return new Layout(rows, names.size(), time, indexOf(names, "class"));
      }
    }
    return null;
  }

  private void readRow(Layout layout, String line) {
    List<String> cells = line.isBlank() ? List.of() : cells(layout, line);
    if (cells.stream().allMatch(String::isEmpty)) {
      return;
    }
    if (cells.stream().skip(layout.columns()).anyMatch(extra -> !extra.isEmpty())) {
      throw lines.error(
          "more cells than the header has; with decimal commas, separate by semicolons");
    }
    if (layout.classColumn() != 0 && TOTAL.matcher(cells.get(0)).matches()) {
      throw lines.error("the row '" + cells.get(0) + "' sums up and is no arrival: delete it");
    }
    double time = time(cell(cells, layout.timeColumn()));
    if (!jobs.isEmpty() && time < jobs.get(jobs.size() - 1).born()) {
      throw lines.error("the time " + time + " is before that of the row above: sort the rows");
    }
    String name = cell(cells, layout.classColumn());
    JobClass jobClass = classes.apply(name);
    if (jobClass == null) {
      throw lines.error("unknown class '" + name + "': declare it under 'classes'");
    }
    if (jobs.size() == MAX_ROWS) {
      throw lines.error("more than " + MAX_ROWS + " arrivals");
    }
    jobs.add(Job.of(jobClass, time));
  }

  /** A quoted cell may go on over the next lines. */
  private List<String> cells(Layout layout, String firstLine) {
    StringBuilder row = new StringBuilder(firstLine);
    InputException unclosed = null;
    for (int taken = 1; ; taken++) {
      try {
        return split(layout.rows(), row.toString());
      } catch (IOException malformed) {
        if (unclosed == null) {
          unclosed = lines.error("a quoted cell is not closed, or text follows its closing quote");
        }
        String more = taken < MAX_LINES_IN_ROW ? lines.next() : null;
        if (more == null) {
          throw unclosed;
        }
        row.append('\n').append(more);
      }
    }
  }

  private double time(String cell) {
    boolean grouped = GROUPED.matcher(cell).matches();
    String text = grouped ? GROUP_MARK.matcher(cell).replaceAll("") : cell;
    double time = NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : -1;
    if (time < 0 || Double.isInfinite(time)) {
      throw lines.error(
          "'" + text + "' in the column '" + column + "' is not a plain number of 0 or more");
    }
    char mark = text.contains(",") ? ',' : text.contains(".") ? '.' : decimalMark;
    if (decimalMark != 0 && mark != decimalMark) {
      throw lines.error("'" + cell + "' has another decimal mark than the rows above");
    }
    decimalMark = mark;
    if (grouped || !LIKE_THOUSANDS.matcher(text).matches()) {
      decimalComma |= text.contains(",");
    } else if (ambiguity == null) {
      ambiguity =
          lines.error(
              "the comma in '" + text + "' may mark decimals or thousands: use a point or none");
    }
    return time;
  }

  private static String cell(List<String> cells, int index) {
    return index >= 0 && index < cells.size() ? cells.get(index) : "";
  }

  private static int indexOf(List<String> names, String wanted) {
    return names.stream().map(name -> Spelling.same(name, wanted)).toList().indexOf(true);
  }

  private static List<String> split(ObjectReader rows, String line) throws IOException {
    String[] cells = rows.readValue(line);
    return Arrays.stream(cells).map(cell -> cell.replace('\u00a0', ' ').strip()).toList();
  }

  private static ObjectReader reader(char separator) {
    return new CsvMapper()
        .readerFor(String[].class)
        .with(CsvParser.Feature.TRIM_SPACES)
        .with(CsvSchema.emptySchema().withColumnSeparator(separator));
  }
}
