package org.rivalsim.spi;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.IdentityHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the size of a document after substitution, without substituting. Thirty short lines
 * that each double the one before would otherwise fill the heap.
 */
final class Expansion {
  private static final Pattern SUBSTITUTION = Pattern.compile("\\$\\{\\??([^}]+)}");
  private static final Pattern APPEND =
      Pattern.compile("(^|(?<=[:,]))\\$\\{\\?[^}]+}\\[[^$]*?]($|,)");
  private static final double IN_PROGRESS = -1;

  private final ConfigObject root;
  private final IdentityHashMap<ConfigValue, Double> sizes = new IdentityHashMap<>();

  private Expansion(ConfigObject root) {
    this.root = root;
  }

  static boolean exceeds(ConfigObject root, long chars) {
    return !root.toConfig().isResolved() && new Expansion(root).size(root) > chars;
  }

  private double size(ConfigValue value) {
    Double known = sizes.putIfAbsent(value, IN_PROGRESS);
    if (known != null) {
      return known;
    }
    String text = value.render(ConfigRenderOptions.concise());
    double size = text.length();
    int ownUses = 0;
    for (var use = SUBSTITUTION.matcher(text); use.find(); ) {
      ConfigValue target = find(use.group(1));
      double added = target == null ? 0 : size(target);
      if (added == IN_PROGRESS) {
        ownUses++;
      } else {
        size += added;
      }
    }
    // A value may extend its earlier self, as += does. Any further use of itself may double it.
    long appends = APPEND.matcher(text).results().count();
    size *= Math.pow(2, (double) Math.max(0, ownUses - appends));
    sizes.put(value, size);
    return size;
  }

  /** Returns the value at the path, or the nearest one above it that is not yet resolved. */
  private @Nullable ConfigValue find(String path) {
    ConfigValue value = root;
    try {
      for (String key : ConfigUtil.splitPath(path)) {
        if (value instanceof ConfigObject object) {
          value = object.get(key);
        }
      }
    } catch (ConfigException e) {
      return value == root ? null : value;
    }
    return value;
  }
}
