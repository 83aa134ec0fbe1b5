package org.rivalsim.spi;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The tree of a document's keys that substitutions use from outside, as {@code n} in {@code servers
 * = ${n}}. A section that only refers to itself is no helper: its name may be a slip.
 */
final class Helpers {
  static final Helpers NONE = new Helpers();

  private final Map<String, Helpers> children = new HashMap<>();
  private boolean used;

  private Helpers() {}

  static Helpers of(ConfigObject written, ConfigObject resolved) {
    var root = new Helpers();
    if (!written.toConfig().isResolved()) {
      root.collect(written, new ArrayList<>(), resolved);
    }
    return root;
  }

  Helpers under(String key) {
    return children.getOrDefault(key, NONE);
  }

  /** Those of a section's keys that are used. */
  Set<String> among(Set<String> keys) {
    return children.isEmpty()
        ? Set.of()
        : keys.stream().filter(key -> under(key).used).collect(Collectors.toSet());
  }

  private void collect(ConfigValue value, List<String> at, ConfigObject resolved) {
    Map<String, ConfigValue> entries = Expansion.entries(value);
    if (entries == null) {
      String text = value.render(ConfigRenderOptions.concise());
      for (var use = Expansion.SUBSTITUTION.matcher(text); use.find(); ) {
        mark(target(use.group(1), resolved), at);
      }
      return;
    }
    for (Map.Entry<String, ConfigValue> entry : entries.entrySet()) {
      at.add(entry.getKey());
      collect(entry.getValue(), at, resolved);
      at.remove(at.size() - 1);
    }
  }

  /** In an included file a path is tried under the place of the include, and then without it. */
  private static List<String> target(String path, ConfigObject resolved) {
    try {
      List<String> keys = ConfigUtil.splitPath(path);
      for (int skipped = 0; skipped < Math.min(keys.size(), Hocon.MAX_DEPTH); skipped++) {
        List<String> rest = keys.subList(skipped, keys.size());
        if (resolved.toConfig().hasPath(ConfigUtil.joinPath(rest))) {
          return rest;
        }
      }
      return List.of();
    } catch (ConfigException notAPath) {
      return List.of(); // Text in quotes that only looks like a substitution.
    }
  }

  private void mark(List<String> target, List<String> user) {
    Helpers node = this;
    boolean outside = false;
    for (int depth = 0; depth < target.size(); depth++) {
      outside |= depth >= user.size() || !target.get(depth).equals(user.get(depth));
      node = node.children.computeIfAbsent(target.get(depth), key -> new Helpers());
      node.used |= outside;
    }
  }
}
