package org.rivalsim.examples.roads;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the links of a TNTP net file. */
final class NetFile {
  static final int MAX_LINKS = 2_000_000;
  private static final double MAX_TIME = 1e9;

  /** Where the values stand. The two nodes always come first. */
  private record Columns(int count, int capacity, int time) {}

  private static final Columns STANDARD = new Columns(10, 2, 4);
  private static final Pattern TAIL = Pattern.compile("(init|tail|from).*|a(node)?");
  private static final Pattern HEAD = Pattern.compile("(term|head|to).*|b(node)?");
  private static final Pattern CAPACITY = Pattern.compile("cap.*");
  private static final Pattern TIME = Pattern.compile("(freeflow(travel)?time|fft|ftime).*");

  private final TntpFile file;
  private final boolean unlimited;
  private final List<Network.Row> rows = new ArrayList<>();
  private Columns columns = STANDARD;

  private NetFile(TntpFile file, boolean unlimited) {
    this.file = file;
    this.unlimited = unlimited;
  }

  /** Reads a network; if {@code unlimited}, no link has a capacity. */
  static Network read(TntpFile file, boolean unlimited) {
    return new NetFile(file, unlimited).read();
  }

  private Network read() {
    for (String data = file.next(); data != null; data = file.next()) {
      if (!rows.isEmpty() || !readHeader(data.isEmpty() ? file.comment() : data)) {
        Stream.of(data.split(";", -1)).filter(row -> !row.isBlank()).forEach(this::readLink);
      }
    }
    if (rows.isEmpty()) {
      throw file.errorInWhole("holds no links. Is it a TNTP net file?");
    }
    file.compareWithMetadata("NUMBER OF LINKS", rows.size(), 0);
    return Network.of(rows, firstThruNode());
  }

  private double firstThruNode() {
    String stated = file.metadata("FIRST THRU NODE").orElse("0");
    if (!TntpFile.isNumber(stated)) {
      throw file.errorInWhole("<FIRST THRU NODE> must be a number, not " + TntpFile.quote(stated));
    }
    return Double.parseDouble(stated);
  }

  /** Takes the columns from a line that names them, and says whether it did. */
  private boolean readHeader(String line) {
    Stream<String> cells =
        line.contains("\t") ? Stream.of(line.split("\t", -1)) : TntpFile.words(line).stream();
    List<String> names = cells.map(TntpFile::letters).filter(name -> !name.isEmpty()).toList();
    if (find(names, TAIL) != 0
        || find(names, HEAD) != 1
        || Math.min(find(names, CAPACITY), find(names, TIME)) < 0) {
      return false;
    }
    columns = new Columns(names.size(), find(names, CAPACITY), find(names, TIME));
    return true;
  }

  private static int find(List<String> names, Pattern wanted) {
    return IntStream.range(0, names.size())
        .filter(column -> wanted.matcher(names.get(column)).matches())
        .findFirst()
        .orElse(-1);
  }

  private void readLink(String row) {
    List<String> fields = fields(row);
    if (fields.size() <= Math.max(columns.capacity, columns.time)) {
      throw file.error(
          "expected a link (from, to, capacity, length and free-flow time, with tabs or spaces"
              + " between them), not "
              + TntpFile.quote(row.strip()));
    }
    if (rows.size() == MAX_LINKS) {
      throw file.error("more than the limit of " + MAX_LINKS + " links");
    }
    rows.add(
        new Network.Row(
            file.id(fields.get(0), "the from node"),
            file.id(fields.get(1), "the to node"),
            capacity(fields.get(columns.capacity)),
            time(fields.get(columns.time))));
  }

  /** Two tabs in a row enclose an empty field, unless the row is complete or padded with tabs. */
  private List<String> fields(String row) {
    List<String> words = TntpFile.words(row);
    if (words.size() >= columns.count) {
      return words;
    }
    List<String> cells = Stream.of(row.stripLeading().split("\t", -1)).map(String::strip).toList();
    boolean tabular =
        cells.size() > 1
            && !cells.get(1).isEmpty()
            && cells.stream().noneMatch(cell -> cell.contains(" "));
    return tabular ? cells : words;
  }

  private double capacity(String text) {
    double capacity = text.isEmpty() ? 0 : file.amount(text, "the capacity");
    boolean placeholder = capacity == 0 || capacity == 1;
    if (placeholder && !unlimited) {
      file.warn(
          "a capacity that is 0, 1 or empty is a placeholder, so this link never queues. Write its"
              + " vehicles per hour, give it the time inf to close it, or set capacity=unlimited.");
    }
    return placeholder || unlimited ? Double.POSITIVE_INFINITY : capacity;
  }

  private double time(String text) {
    if (text.isEmpty()) {
      file.warn("the free-flow time is empty, so this link is closed. Write a time to open it.");
      return Double.POSITIVE_INFINITY;
    }
    double time = file.amount(text, "the free-flow time");
    if (time > MAX_TIME && Double.isFinite(time)) {
      throw file.error("the free-flow time is above the limit of 1e9. Write inf to close a link.");
    }
    return time;
  }
}
