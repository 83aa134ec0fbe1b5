package org.rivalsim.spi;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValueFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.rivalsim.InputException;

/**
 * A tree of settings as text that keeps origins and the order of keys.
 *
 * <p>Format 2 is one flat string, so that a long list takes little more memory than its values. A
 * string in it is its length, a colon and its characters. A value is {@code t} and a string, or
 * {@code l} or {@code s}, a count, a colon and that many items, or keys with values. Before a
 * value, {@code d} and a string set the directory from there on, and {@code p} sets the place: how
 * many characters of the last one stay, and the rest. An {@code h} before a key marks a helper.
 */
final class StoredSettings {
  private static final int FORMAT = 2;

  /** A section, and the dotted name under which it stood. */
  record Stored(String prefix, Setting.Section root) {}

  private final StringBuilder text;
  private Setting.Origin origin = new Setting.Origin("", "");
  private int at;

  private StoredSettings(String start) {
    text = new StringBuilder(start);
  }

  static String write(String prefix, Setting.Section root) {
    var stored = new StoredSettings("");
    stored.text.append('d');
    stored.putString(absolute(""));
    stored.put(root);
    var fields = Map.of("format", FORMAT, "prefix", prefix, "root", stored.text.toString());
    return ConfigValueFactory.fromMap(fields).render(ConfigRenderOptions.concise());
  }

  static Stored read(String text) {
    try {
      var json = ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON);
      var fields = ConfigFactory.parseString(text, json);
      int format = fields.getInt("format");
      if (format <= FORMAT) {
        Setting root =
            format == 1
                ? readFormatOne(fields.getObject("root"))
                : new StoredSettings(fields.getString("root")).take();
        return new Stored(fields.getString("prefix"), (Setting.Section) root);
      }
    } catch (ConfigException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ClassCastException e) {
      throw new InputException("The stored parameters are damaged: " + e.getMessage(), e);
    }
    throw new InputException("The stored parameters come from a newer version of Rival");
  }

  /** Format 1 has a JSON object for each value. */
  private static Setting readFormatOne(ConfigObject object) {
    var stored = object.toConfig();
    var origin = new Setting.Origin(stored.getString("place"), stored.getString("directory"));
    if (stored.hasPath("text")) {
      return new Setting.Text(stored.getString("text"), origin);
    }
    var items = new ArrayList<Setting>();
    stored.getObjectList("items").forEach(item -> items.add(readFormatOne(item)));
    if (!stored.hasPath("keys")) {
      return new Setting.Items(items, origin);
    }
    var entries = new LinkedHashMap<String, Setting>();
    stored.getStringList("keys").forEach(key -> entries.put(key, items.get(entries.size())));
    return new Setting.Section(entries, origin);
  }

  private void put(Setting value) {
    putOrigin(value.origin());
    if (value instanceof Setting.Section section) {
      text.append('s').append(section.entries().size()).append(':');
      section
          .entries()
          .forEach(
              (key, child) -> {
                text.append(section.helpers().contains(key) ? "h" : "");
                putString(key);
                put(child);
              });
    } else if (value instanceof Setting.Items list) {
      text.append('l').append(list.items().size()).append(':');
      list.items().forEach(this::put);
    } else {
      text.append('t');
      putString(((Setting.Text) value).text());
    }
  }

  /** A place is mostly the one before with another line, so only the rest is written. */
  private void putOrigin(Setting.Origin next) {
    if (!next.place().equals(origin.place())) {
      int same = Arrays.mismatch(next.place().toCharArray(), origin.place().toCharArray());
      text.append('p').append(same).append(':');
      putString(next.place().substring(same));
    }
    if (!next.directory().equals(origin.directory())) {
      text.append('d');
      putString(absolute(next.directory()));
    }
    origin = next;
  }

  private void putString(String value) {
    text.append(value.length()).append(':').append(value);
  }

  private static String absolute(String directory) {
    return Path.of(directory).toAbsolutePath().toString();
  }

  private Setting take() {
    char kind = text.charAt(at++);
    for (; kind == 'p' || kind == 'd'; kind = text.charAt(at++)) {
      origin =
          kind == 'p'
              ? new Setting.Origin(
                  origin.place().substring(0, takeCount()) + takeString(), origin.directory())
              : new Setting.Origin(origin.place(), takeString());
    }
    Setting.Origin own = origin;
    if (kind == 't') {
      return new Setting.Text(takeString(), own);
    }
    var items = new ArrayList<Setting>();
    var entries = new LinkedHashMap<String, Setting>();
    var helpers = new HashSet<String>();
    for (int left = takeCount(); left > 0; left--) {
      if (kind == 'l') {
        items.add(take());
      } else {
        boolean helper = text.charAt(at) == 'h';
        at += helper ? 1 : 0;
        String key = takeString();
        entries.put(key, take());
        if (helper) {
          helpers.add(key);
        }
      }
    }
    return kind == 'l'
        ? new Setting.Items(items, own)
        : new Setting.Section(entries, Set.copyOf(helpers), own);
  }

  private String takeString() {
    int length = takeCount();
    at += length;
    return text.substring(at - length, at);
  }

  private int takeCount() {
    int start = at;
    at = text.indexOf(":", start) + 1;
    return Integer.parseInt(text, start, at - 1, 10);
  }
}
