package org.rivalsim.cli.internal.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.Spelling;

/**
 * Names the values in which two sets of parameters differ, wherever each was written. Values are
 * compared as text, since only the model knows whether 01 and 1 are the same.
 */
final class ParameterDifferences {
  static final String ABSENT = "absent";

  private final List<String> found = new ArrayList<>();

  private ParameterDifferences() {}

  static List<String> between(Parameters before, Parameters now) {
    // The model declares the top-level keys, so neither their order nor their spelling counts.
    var respelled = new LinkedHashMap<String, Object>();
    now.toMap().forEach((key, value) -> respelled.put(spellingIn(before, key), value));
    var differences = new ParameterDifferences();
    differences.compareEntries("", before.toMap(), respelled);
    return differences.found;
  }

  private static String spellingIn(Parameters parameters, String key) {
    return parameters.keys().stream().filter(k -> Spelling.same(k, key)).findFirst().orElse(key);
  }

  private void compareEntries(String prefix, Map<?, ?> before, Map<?, ?> now) {
    var keys = new LinkedHashSet<Object>(before.keySet());
    keys.addAll(now.keySet());
    keys.forEach(key -> compare(prefix + key, before.get(key), now.get(key)));
  }

  private void compare(String path, @Nullable Object before, @Nullable Object now) {
    if (before instanceof Map<?, ?> was && now instanceof Map<?, ?> is) {
      compareEntries(path + ".", was, is);
      // Keys may be names, of stations for one, and the model takes them in order.
      if (was.keySet().equals(is.keySet())
          && !List.copyOf(was.keySet()).equals(List.copyOf(is.keySet()))) {
        found.add("the keys of " + path + " were in another order");
      }
    } else if (before instanceof List<?> was
        && now instanceof List<?> is
        && was.size() == is.size()) {
      for (int i = 0; i < was.size(); i++) {
        compare(path + "[" + i + "]", was.get(i), is.get(i));
      }
    } else if (before == null || !before.equals(now)) {
      found.add(path + " was " + describe(before) + ", not " + describe(now));
    }
  }

  private static String describe(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return "a list of " + list.size();
    }
    return value == null ? ABSENT : value instanceof Map<?, ?> ? "a section" : "'" + value + "'";
  }
}
