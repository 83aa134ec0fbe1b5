package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.stats.ResultTree;

/**
 * Lays out for people the results that a model composed itself. Sibling sections, such as stations,
 * become a table with a row for each. What is left is listed by its path. Results by period are
 * left out.
 */
final class ResultTables {
  private static final int MAX_COLUMNS = 40;

  /** The figures of the rows of one table, by row and column. */
  private record Siblings(String title, Map<String, Map<String, String>> rows) {}

  private final Map<String, Estimate> estimates;
  private final List<List<String>> listed = new ArrayList<>();
  private final Map<List<String>, Siblings> tables = new LinkedHashMap<>();
  private boolean hasPeriods;

  ResultTables(Map<String, Object> results, Map<String, Estimate> estimates) {
    this.estimates = estimates;
    add("", "", "", results);
  }

  List<Table> all() {
    var all = new ArrayList<Table>();
    if (!listed.isEmpty()) {
      all.add(
          new Table(
              "Overall", Stream.concat(Stream.of(List.of("", "value")), listed.stream()).toList()));
    }
    tables.values().forEach(table -> all.add(new Table(Labels.title(table.title), cells(table))));
    return all;
  }

  boolean hasPeriods() {
    return hasPeriods;
  }

  /** The title and the label are the path's names of collections, and of their members. */
  private void add(String path, String title, String label, @Nullable Object value) {
    if (ResultTree.isPeriods(value)) {
      hasPeriods = true;
    } else if (value instanceof Map<?, ?> map && !hasFigures(path, map)) {
      map.forEach(
          (name, member) -> {
            if (member instanceof Map<?, ?> figures && hasFigures(join(path, name), figures)) {
              addRow(join(path, name), title, join(label, name), figures);
            } else {
              add(join(path, name), join(title, name), label, member);
            }
          });
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, child) -> add(join(path, key), join(title, key), label, child));
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        add(join(path, i), title, join(label, i), list.get(i));
      }
    } else if (estimates.containsKey(path)) {
      listed.add(
          List.of(Labels.ofPath(path), Rounding.of(Objects.requireNonNull(estimates.get(path)))));
    }
  }

  private boolean hasFigures(String path, Map<?, ?> map) {
    return map.keySet().stream().anyMatch(key -> estimates.containsKey(join(path, key)));
  }

  private void addRow(String path, String title, String label, Map<?, ?> figures) {
    var row = new LinkedHashMap<String, String>();
    figures.forEach(
        (key, value) -> {
          Estimate estimate = estimates.get(join(path, key));
          if (estimate != null && !Estimate.isEndOfInterval(figures, key)) {
            row.put(key.toString(), Rounding.brief(estimate));
          }
        });
    // Members that begin with different figures, such as tallies and levels, are of two kinds.
    tables
        .computeIfAbsent(
            List.of(title, row.keySet().iterator().next()),
            kind -> new Siblings(title, new LinkedHashMap<>()))
        .rows
        .put(label, row);
    figures.forEach(
        (key, value) -> {
          if (value instanceof Map<?, ?> || value instanceof List<?>) {
            add(join(path, key), join(title, key), label, value);
          }
        });
  }

  private static List<List<String>> cells(Siblings table) {
    var columns = new LinkedHashSet<String>();
    table.rows.values().forEach(row -> columns.addAll(row.keySet()));
    var cells = new ArrayList<List<String>>();
    if (columns.size() > MAX_COLUMNS) {
      cells.add(List.of("", "value"));
      table.rows.forEach(
          (label, row) ->
              row.forEach((key, cell) -> cells.add(List.of(label + ": " + Labels.of(key), cell))));
      return cells;
    }
    cells.add(Stream.concat(Stream.of(""), columns.stream().map(Labels::of)).toList());
    table.rows.forEach(
        (label, row) ->
            cells.add(
                Stream.concat(Stream.of(label), columns.stream().map(c -> row.getOrDefault(c, "-")))
                    .toList()));
    return cells;
  }

  static String join(String path, Object key) {
    return path.isEmpty() ? String.valueOf(key) : path + "." + key;
  }
}
