package org.rivalsim.spi;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One immutable value in a tree of parameters, with the place where it was written. */
sealed interface Setting {
  Origin origin();

  /**
   * Where a value was written.
   *
   * @param place a file and line, or a flag, for messages; may be empty
   * @param directory what a relative path in the value is relative to
   */
  record Origin(String place, String directory) {
    static final Origin NONE = new Origin("", "");
  }

  record Text(String text, Origin origin) implements Setting {}

  record Items(List<Setting> items, Origin origin) implements Setting {}

  /**
   * Keys with their values.
   *
   * @param helpers the keys that a substitution elsewhere uses, so that none is unknown. One whose
   *     value is replaced is no helper any more, since the new value would reach no substitution.
   */
  record Section(Map<String, Setting> entries, Set<String> helpers, Origin origin)
      implements Setting {
    public Section(Map<String, Setting> entries, Origin origin) {
      this(entries, Set.of(), origin);
    }

    /** Returns the key as written here: the exact one, or else one spelled much the same. */
    @Nullable String spelling(String key) {
      return Spelling.find(key, entries.keySet());
    }

    /** Returns a copy with the value at the path replaced. Sections on the way are merged. */
    Section with(List<String> path, Setting value) {
      String written = spelling(path.get(0));
      String key = written == null ? path.get(0) : written;
      var copy = new LinkedHashMap<>(entries);
      if (path.size() == 1) {
        copy.put(key, value);
      } else {
        Section child =
            entries.get(key) instanceof Section s ? s : new Section(Map.of(), value.origin());
        copy.put(key, child.with(path.subList(1, path.size()), value));
      }
      var kept = new HashSet<>(helpers);
      kept.remove(key);
      return new Section(copy, kept, origin);
    }

    Section over(Section base) {
      var merged = new LinkedHashMap<>(base.entries);
      entries.forEach(
          (key, value) ->
              merged.merge(
                  Objects.requireNonNullElse(base.spelling(key), key),
                  value,
                  (below, above) ->
                      above instanceof Section top && below instanceof Section rest
                          ? top.over(rest)
                          : above));
      var kept = new HashSet<>(base.helpers);
      entries.keySet().forEach(key -> kept.remove(base.spelling(key)));
      helpers.forEach(key -> kept.add(Objects.requireNonNullElse(base.spelling(key), key)));
      return new Section(merged, kept, origin);
    }
  }

  /** Converts maps, lists and anything else, which is taken as its text. */
  static Setting of(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      var entries = new LinkedHashMap<String, Setting>();
      map.entrySet().stream()
          .filter(entry -> entry.getValue() != null)
          .forEach(entry -> entries.put(String.valueOf(entry.getKey()), of(entry.getValue())));
      return new Section(entries, Origin.NONE);
    }
    if (value instanceof List<?> list) {
      return new Items(list.stream().map(Setting::of).toList(), Origin.NONE);
    }
    return new Text(String.valueOf(value), Origin.NONE);
  }

  /** Returns plain maps, lists and strings. */
  default Object plain() {
    if (this instanceof Section section) {
      var map = new LinkedHashMap<String, Object>();
      section.entries().forEach((key, child) -> map.put(key, child.plain()));
      return map;
    }
    return this instanceof Items list
        ? list.items().stream().map(Setting::plain).toList()
        : ((Text) this).text();
  }
}
