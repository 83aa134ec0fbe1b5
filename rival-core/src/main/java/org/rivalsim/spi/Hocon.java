package org.rivalsim.spi;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.io.File;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.rivalsim.InputException;
import org.rivalsim.io.TextFiles;

/** Reads one HOCON or JSON document and the local files it includes, within fixed limits. */
final class Hocon {
  static final int MAX_CHARS = 4 << 20;
  static final int MAX_DEPTH = 32;
  private static final int MAX_INCLUDES = 64;
  private static final Pattern SOURCE_NUMBER = Pattern.compile("source-(\\d+)");
  private static final Pattern NO_VALUE = Pattern.compile("[\\w\".-]+\\s*[=:]");
  private static final Pattern URL_LIKE = Pattern.compile("(?s)[A-Za-z][A-Za-z0-9+.-]+:.*");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[=:]\\s*-?\\d+,\\d");

  private record Source(String name, String directory, List<String> lines, boolean numbered) {}

  /** In the order read. Typesafe Config knows each one as {@code source-N}. */
  private final List<Source> sources = new ArrayList<>();

  private final Tokens tokens = new Tokens();
  private final KeyColumns columns = new KeyColumns();
  private int charsLeft = MAX_CHARS;

  /**
   * A value and its comma are two tokens. Substitutions may not make more than could be written.
   */
  private long valuesLeft = Tokens.LIMIT / 2;

  private Setting.Origin lastOrigin = Setting.Origin.NONE;

  private Hocon() {}

  static Setting.Section read(Path file) {
    var hocon = new Hocon();
    Setting.Section root = hocon.finish(file.toString(), () -> hocon.parseFile(file));
    if (isEmpty(root, 1)) {
      throw new InputException(file + " is empty: it sets nothing");
    }
    return root;
  }

  /** Deeper down, an empty section may name something, and is left to its reader. */
  private static boolean isEmpty(Setting value, int levels) {
    return value instanceof Setting.Section section
        && section.entries().values().stream()
            .allMatch(child -> levels > 0 && isEmpty(child, levels - 1));
  }

  /** Parses text that is in no file. Messages call it {@code name}. */
  static Setting.Section parse(String text, String name, boolean numbered) {
    var hocon = new Hocon();
    return hocon.finish(name, () -> hocon.parseText(text, name, "", numbered));
  }

  /** A value from a flag or a default: HOCON if it starts with a bracket or brace, else text. */
  static Setting value(String typed, String place) {
    String start = typed.stripLeading();
    if (start.startsWith("{") || start.startsWith("[")) {
      return parse("value = " + start, place, false).entries().values().iterator().next();
    }
    return new Setting.Text(typed, new Setting.Origin(place, ""));
  }

  /** The keys of a dotted name, as {@code --set} takes it. */
  static List<String> keysOf(String path) {
    List<String> keys;
    try {
      keys = ConfigUtil.splitPath(path);
    } catch (ConfigException e) {
      throw new InputException("--set: '" + path + "' is not a parameter name", e);
    }
    if (keys.size() > MAX_DEPTH) {
      throw new InputException("--set: a name has more than " + MAX_DEPTH + " parts");
    }
    return keys;
  }

  private Setting.Section finish(String name, Supplier<Config> parser) {
    boolean substituting = false;
    try {
      Config parsed = parser.get();
      substituting = !parsed.isResolved();
      if (Expansion.exceeds(parsed.root(), MAX_CHARS * 4L)) {
        throw new InputException(name + ": substitutions expand past the limit on size");
      }
      ConfigObject resolved = parsed.resolve(ConfigResolveOptions.noSystem()).root();
      var root = (Setting.Section) convert(resolved, Helpers.of(parsed.root(), resolved), 0);
      return new Setting.Section(
          root.entries(), root.helpers(), new Setting.Origin(name, sources.get(0).directory()));
    } catch (ConfigException e) {
      throw explain(name, e);
    } catch (StackOverflowError e) {
      throw substituting
          ? new InputException(name + ": too many substitutions or += build on each other")
          : tooDeep(name);
    }
  }

  private Config parseFile(Path file) {
    Path directory = file.getParent();
    String text = TextFiles.read(file, MAX_CHARS);
    return parseText(text, file.toString(), directory == null ? "" : directory.toString(), true);
  }

  private Config parseText(String text, String name, String directory, boolean numbered) {
    charsLeft -= text.length();
    if (charsLeft < 0) {
      throw new InputException(name + ": longer than the limit of " + MAX_CHARS + " characters");
    }
    tokens.add(text, name);
    var source = new Source(name, directory, text.lines().toList(), numbered);
    var options =
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription("source-" + sources.size())
            .setIncluder(new LocalIncluder(source));
    sources.add(source);
    return ConfigFactory.parseString(text, options);
  }

  private Setting convert(ConfigValue value, Helpers helpers, int depth) {
    Setting.Origin origin = origin(value.origin());
    if (depth > MAX_DEPTH) {
      throw tooDeep(origin.place());
    }
    if (valuesLeft-- < 0) {
      throw Tokens.tooMany(sources.get(0).name());
    }
    if (value instanceof ConfigList list) {
      return new Setting.Items(
          list.stream().map(v -> convert(v, Helpers.NONE, depth + 1)).toList(), origin);
    }
    if (value instanceof ConfigObject object) {
      var entries = new LinkedHashMap<String, Setting>();
      object.entrySet().stream()
          .filter(entry -> entry.getValue().valueType() != ConfigValueType.NULL)
          .map(this::locate)
          .sorted(Located.FILE_ORDER)
          .forEach(
              at -> entries.put(at.key(), convert(at.value(), helpers.under(at.key()), depth + 1)));
      return new Setting.Section(entries, helpers.among(entries.keySet()), origin);
    }
    boolean isNull = value.valueType() == ConfigValueType.NULL;
    return new Setting.Text(isNull ? "null" : value.atKey("v").getString("v"), origin);
  }

  /** Typesafe Config forgets the order of keys, so it is found again from where they stand. */
  private record Located(String key, ConfigValue value, int source, int line, int column) {
    static final Comparator<Located> FILE_ORDER =
        Comparator.comparingInt(Located::source)
            .thenComparingInt(Located::line)
            .thenComparingInt(Located::column)
            .thenComparing(Located::key);
  }

  private Located locate(Map.Entry<String, ConfigValue> entry) {
    ConfigOrigin origin = entry.getValue().origin();
    int column = columns.find(lineAt(origin), entry.getKey());
    return new Located(
        entry.getKey(), entry.getValue(), sourceOf(origin), origin.lineNumber(), column);
  }

  private int sourceOf(ConfigOrigin origin) {
    if (sources.size() == 1) {
      return 0;
    }
    var number = SOURCE_NUMBER.matcher(origin.description());
    return number.find() ? Integer.parseInt(number.group(1)) : 0;
  }

  private String lineAt(ConfigOrigin origin) {
    List<String> lines = sources.get(sourceOf(origin)).lines();
    int line = origin.lineNumber();
    return line >= 1 && line <= lines.size() ? lines.get(line - 1) : "";
  }

  private Setting.Origin origin(ConfigOrigin origin) {
    Source source = sources.get(sourceOf(origin));
    boolean numbered = source.numbered() && origin.lineNumber() > 0;
    var found =
        new Setting.Origin(
            source.name() + (numbered ? ":" + origin.lineNumber() : ""), source.directory());
    // The values of a long list share one.
    lastOrigin = found.equals(lastOrigin) ? lastOrigin : found;
    return lastOrigin;
  }

  private InputException explain(String name, ConfigException e) {
    ConfigOrigin at = e.origin();
    String why = String.valueOf(e.getMessage());
    if (at == null) {
      return new InputException(name + ": " + why, e);
    }
    why = why.replace(at.description() + ": ", "");
    String before = lineAt(at.withLineNumber(at.lineNumber() - 1)).strip();
    if (DECIMAL_COMMA.matcher(before + "\n" + lineAt(at)).find()) {
      why = "write decimals with a point, not a comma. " + why;
    } else if (NO_VALUE.matcher(before).matches()) {
      why = "'" + before + "' on the line before has no value. " + why;
    }
    why = SOURCE_NUMBER.matcher(why).replaceAll("the file");
    return new InputException(origin(at).place() + ": " + why, e);
  }

  private static InputException tooDeep(String place) {
    return new InputException(place + ": nested deeper than the limit of " + MAX_DEPTH + " levels");
  }

  /** Takes over every form of include, so that the library's own, which fetches, is never used. */
  private final class LocalIncluder
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final Source from;

    LocalIncluder(Source from) {
      this.from = from;
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      if (URL_LIKE.matcher(what).matches()) {
        throw refusal(what, "a scenario never fetches a URL");
      }
      if (sources.size() > MAX_INCLUDES) {
        throw refusal(what, "more than " + MAX_INCLUDES + " includes; does a file include itself?");
      }
      try {
        for (String extension : List.of("", ".conf", ".json")) {
          Path file = Path.of(from.directory()).resolve(what + extension);
          if (Files.isRegularFile(file)) {
            return parseFile(file).root();
          }
        }
      } catch (InvalidPathException e) {
        throw refusal(what, e.getReason());
      }
      throw refusal(what, "no such file");
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return include(context, what.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      throw refusal(what.toString(), "a scenario never fetches a URL");
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      throw refusal(what, "only files can be included");
    }

    private InputException refusal(String what, String why) {
      int line = 0;
      while (line < from.lines().size() && !from.lines().get(line).contains(what)) {
        line++;
      }
      String place = from.name() + (line < from.lines().size() ? ":" + (line + 1) : "");
      return new InputException(place + ": cannot include '" + what + "': " + why);
    }
  }
}
