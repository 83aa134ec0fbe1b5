package org.rivalsim.cli.internal.timeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.timeline.Timeline.Kind;
import org.rivalsim.cli.internal.timeline.Timeline.Slice;

/** The slices of a timeline while it grows. It keeps those from a given time on, up to a limit. */
final class Tracks {
  private static final int LONGEST_TEXT = 120;
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  /** Sites are shown in order of name, before the other groups. Their ids tell namesakes apart. */
  record Group(boolean isSite, String name, long id) {}

  /** A row that has at most one slice open at a time, within at most one stay. */
  static final class Row {
    private final Group group;
    private final String name;
    private final String section;
    private final long rank;
    private final List<Slice> slices = new ArrayList<>(0);
    private @Nullable Slice stay;
    private @Nullable Slice open;

    /** Within their group, rows are shown in order of section and then of rank. */
    Row(Group group, String name, String section, long rank) {
      this.group = group;
      this.name = clip(name);
      this.section = sortKey(section);
      this.rank = rank;
    }
  }

  private final double from;
  private final int limit;
  private final List<Row> shown = new ArrayList<>();
  private final Set<Row> unfinished = new LinkedHashSet<>();
  private int kept;
  private int openSlices;

  Tracks(double from, int limit) {
    this.from = from;
    this.limit = limit;
  }

  boolean isFullAt(double time) {
    return time > from && kept + openSlices >= limit;
  }

  /** Begins a slice, which ends the row's last one unless that is a stay. */
  void open(Row row, Kind kind, double time, String name, String detail, double value) {
    closeInner(row, time);
    Slice slice = new Slice(kind, time, time, clip(name), clip(detail), value);
    if (kind == Kind.STAY) {
      row.stay = slice;
    } else {
      row.open = slice;
    }
    openSlices++;
    unfinished.add(row);
  }

  /** Ends whatever is open on the row. */
  void close(Row row, double time) {
    closeInner(row, time);
    if (row.stay != null) {
      end(row, row.stay, time);
      row.stay = null;
    }
    unfinished.remove(row);
  }

  /** Adds a slice whose end is known, or a moment. */
  void add(Row row, Kind kind, double start, double end, String name, String detail) {
    keep(row, new Slice(kind, start, end, clip(name), clip(detail), 0));
  }

  private void closeInner(Row row, double time) {
    if (row.open != null) {
      end(row, row.open, time);
      row.open = null;
    }
  }

  private void end(Row row, Slice slice, double time) {
    openSlices--;
    if (time > slice.start() || slice.kind() == Kind.STAY || slice.kind() == Kind.CLAIM) {
      keep(row, between(slice, slice.start(), time));
    }
  }

  private void keep(Row row, Slice slice) {
    if (kept < limit && (slice.end() > from || slice.start() >= from)) {
      if (row.slices.isEmpty()) {
        shown.add(row);
      }
      row.slices.add(slice);
      kept++;
    }
  }

  /** Ends all that is open. A line in which nobody ever waited is left out. */
  Timeline finish(double to, boolean cutShort) {
    List.copyOf(unfinished).forEach(row -> close(row, to));
    shown.sort(Comparator.comparing((Row row) -> row.section).thenComparingLong(row -> row.rank));
    Map<Group, List<Timeline.Track>> groups = new HashMap<>();
    for (Row row : shown) {
      List<Slice> slices =
          row.slices.stream()
              .filter(slice -> slice.start() <= to)
              .sorted(Comparator.comparingDouble(Slice::start))
              .map(one -> between(one, Math.max(one.start(), from), Math.min(one.end(), to)))
              .toList();
      if (slices.stream().anyMatch(slice -> slice.kind() != Kind.LEVEL || slice.value() != 0)) {
        groups
            .computeIfAbsent(row.group, group -> new ArrayList<>())
            .add(new Timeline.Track(row.name, slices));
      }
    }
    List<Timeline.Group> all =
        groups.entrySet().stream()
            .sorted(
                Map.Entry.comparingByKey(
                    Comparator.comparing((Group group) -> !group.isSite)
                        .thenComparing(group -> sortKey(group.name))
                        .thenComparingLong(Group::id)))
            .map(group -> new Timeline.Group(clip(group.getKey().name), group.getValue()))
            .toList();
    return new Timeline(from, Math.max(from, to), cutShort, all);
  }

  /** Puts a number's length before it, so that plant-2 comes before plant-10. */
  private static String sortKey(String name) {
    return NUMBER.matcher(name).replaceAll(number -> (100 + number.group().length()) + "$0");
  }

  private static Slice between(Slice slice, double start, double end) {
    return new Slice(slice.kind(), start, end, slice.name(), slice.detail(), slice.value());
  }

  private static String clip(String text) {
    if (text.length() <= LONGEST_TEXT) {
      return text;
    }
    boolean splitsAPair = Character.isHighSurrogate(text.charAt(LONGEST_TEXT - 2));
    return text.substring(0, LONGEST_TEXT - (splitsAPair ? 2 : 1)) + "…";
  }
}
