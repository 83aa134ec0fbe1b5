package org.rivalsim.spi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.UnsupportedCharsetException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.io.TableFormat;

/**
 * A typed, read-only view of a model's parameters, or of one section of them.
 *
 * <p>A key is one name, never a dotted path. Keys and choices match whatever their case, hyphens
 * and underscores. A missing or wrong value is an {@link InputException} that names the file, line
 * and key. For a key that may be absent ask {@link #has}, or fill it in by {@link #withDefault}.
 */
public final class Parameters {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,99}\\.?\\d{0,99}|\\.\\d{1,99})([eE][-+]?\\d{1,3})?");
  private static final Pattern INFINITY = Pattern.compile("(?i)\\+?(inf|infinite|infinity|∞)");
  private static final Pattern PADDING = Pattern.compile("^\\h+|(?<!\\h)\\h+$");

  private final Setting.Section section;
  private final String prefix;
  private final Set<Path> inputFiles;

  private Parameters(Setting.Section section, String prefix, Set<Path> inputFiles) {
    this.section = section;
    this.prefix = prefix;
    this.inputFiles = inputFiles;
  }

  private Parameters(Setting root) {
    this((Setting.Section) root, "", new CopyOnWriteArraySet<>());
  }

  /**
   * Takes parameters from a map. Maps and lists in it become sections and lists; null is absent.
   */
  public static Parameters of(Map<String, ? extends @Nullable Object> values) {
    return new Parameters(Setting.of(values));
  }

  /** Parses HOCON or JSON text. Paths in it are relative to the working directory. */
  public static Parameters parse(String text) {
    return new Parameters(Hocon.parse(text, "parameters", true));
  }

  /**
   * Reads a HOCON or JSON file of at most 4 Mi characters and 32 levels, and refuses an empty one.
   * Paths in it are relative to it. It may include local files, but never a URL.
   */
  public static Parameters read(Path file) {
    return new Parameters(Hocon.read(file));
  }

  /** Returns text from which {@link #restore} makes the same parameters in any JVM. */
  public String store() {
    return StoredSettings.write(prefix, section);
  }

  /** Reads what {@link #store} wrote. */
  public static Parameters restore(String text) {
    StoredSettings.Stored stored = StoredSettings.read(text);
    return new Parameters(stored.root(), stored.prefix(), new CopyOnWriteArraySet<>());
  }

  /**
   * Returns a copy with one value replaced, as {@code --set path=value} does. The path may be
   * dotted. A value that starts with a bracket or brace is HOCON; any other is taken as it stands.
   */
  public Parameters with(String path, String value) {
    return new Parameters(
        section.with(Hocon.keysOf(path), Hocon.value(value, "--set")), prefix, inputFiles);
  }

  /** Returns a copy in which the key, if absent, has the value, written as for {@link #with}. */
  public Parameters withDefault(String key, String value) {
    return has(key)
        ? this
        : new Parameters(
            section.with(List.of(key), Hocon.value(value, "default")), prefix, inputFiles);
  }

  /** Returns these laid over others. Sections are merged; lists and single values replace. */
  public Parameters over(Parameters base) {
    return new Parameters(section.over(base.section), prefix, inputFiles);
  }

  /** Refuses keys that are not declared, and returns a copy with the defaults filled in. */
  public Parameters withDefaults(List<Parameter> declared) {
    Parameters filled = allowOnly(declared.stream().map(Parameter::name).toList());
    for (Parameter parameter : declared) {
      if (!parameter.defaultValue().isEmpty()) {
        filled = filled.withDefault(parameter.name(), parameter.defaultValue());
      }
    }
    return filled;
  }

  /** Refuses any other key, suggesting the nearest known one. Returns this. */
  public Parameters allowOnly(String... known) {
    return allowOnly(List.of(known));
  }

  /**
   * Refuses any other key, suggesting the nearest known one, unless a substitution uses it. Returns
   * this.
   */
  public Parameters allowOnly(Collection<String> known) {
    var seen = new HashMap<String, String>();
    for (String key : keys()) {
      String meant = Spelling.find(key, known);
      if (meant == null && section.helpers().contains(key)) {
        continue;
      } else if (meant == null) {
        throw error(key, "unknown key. " + Spelling.suggest(key, known));
      }
      String earlier = seen.put(meant, key);
      if (earlier != null) {
        throw error(key, "already given as '" + earlier + "'");
      }
    }
    return this;
  }

  /** Returns the keys as they were written, in file order. */
  public List<String> keys() {
    return List.copyOf(section.entries().keySet());
  }

  /** Returns whether the key has a value. */
  public boolean has(String key) {
    return find(key) != null;
  }

  /** Returns whether the key holds a section. */
  public boolean isSection(String key) {
    return find(key) instanceof Setting.Section;
  }

  /** Returns whether the key holds a list. */
  public boolean isList(String key) {
    return find(key) instanceof Setting.Items;
  }

  /** Returns the value as text, without surrounding spaces. */
  public String string(String key) {
    if (required(key) instanceof Setting.Text value) {
      return PADDING.matcher(value.text()).replaceAll("");
    }
    throw error(key, "expected a single value, not a " + (isList(key) ? "list" : "section"));
  }

  /** Returns a finite number. */
  public double number(String key) {
    return number(key, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  /** Returns a number in [min, max]. If {@code max} is infinite, {@code inf} is one. */
  public double number(String key, double min, double max) {
    double value =
        INFINITY.matcher(string(key)).matches()
            ? Double.POSITIVE_INFINITY
            : decimal(key).doubleValue();
    if (value < min) {
      throw outOfRange(key, min == -Double.MAX_VALUE ? "finite" : "at least " + plain(min));
    }
    if (value > max) {
      throw outOfRange(key, max == Double.MAX_VALUE ? "finite" : "at most " + plain(max));
    }
    return value;
  }

  /** Returns a finite number of zero or more. */
  public double nonNegative(String key) {
    return number(key, 0, Double.MAX_VALUE);
  }

  /** Returns a finite number above zero. */
  public double positive(String key) {
    double value = number(key);
    if (value <= 0) {
      throw outOfRange(key, "above 0");
    }
    return value;
  }

  /** Returns a whole number in [min, max]. */
  public int integer(String key, int min, int max) {
    return (int) longInteger(key, min, max);
  }

  /** Returns a whole number in [min, max]. */
  public long longInteger(String key, long min, long max) {
    BigDecimal value = decimal(key);
    if (value.stripTrailingZeros().scale() > 0) {
      throw outOfRange(key, "a whole number");
    }
    if (value.compareTo(BigDecimal.valueOf(min)) < 0) {
      throw outOfRange(key, "at least " + min);
    }
    if (value.compareTo(BigDecimal.valueOf(max)) > 0) {
      throw outOfRange(key, "at most " + max);
    }
    return value.longValue();
  }

  /** Returns true for true, yes or on, and false for false, no or off. */
  public boolean bool(String key) {
    String word = choice(key, "true", "false", "yes", "no", "on", "off");
    return word.equals("true") || word.equals("yes") || word.equals("on");
  }

  /** Returns the choice that the value names, spelled as it is given here. */
  public String choice(String key, String... choices) {
    String value = string(key);
    List<String> known = List.of(choices);
    String meant = Spelling.find(value, known);
    if (meant == null) {
      throw error(key, "unknown value '" + value + "'. " + Spelling.suggest(value, known));
    }
    return meant;
  }

  /** Returns the constant that the value names: {@code time-warp} for {@code TIME_WARP}. */
  public <E extends Enum<E>> E choice(String key, Class<E> type) {
    E[] constants = type.getEnumConstants();
    String[] names =
        Arrays.stream(constants)
            .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toArray(String[]::new);
    return constants[List.of(names).indexOf(choice(key, names))];
  }

  /** Returns an input file, relative to the file that named it, and adds it to the inputs. */
  public Path path(String key) {
    Path file = resolve(key);
    inputFiles.add(file);
    return file;
  }

  /** Returns the files with wanted names in a folder, sorted, and adds them to the inputs. */
  public List<Path> filesIn(String key, Predicate<String> wanted) {
    Path folder = resolve(key);
    if (!Files.isDirectory(folder)) {
      throw error(key, Files.exists(folder) ? folder + " is not a folder" : "no folder " + folder);
    }
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> files =
          all.filter(file -> wanted.test(file.getFileName().toString())).sorted().toList();
      inputFiles.addAll(files);
      return files;
    } catch (IOException | UncheckedIOException e) {
      throw error(key, "cannot read the folder " + folder + ": " + e.getMessage());
    }
  }

  private Path resolve(String key) {
    String name = string(key);
    if (name.isEmpty() || name.contains("://")) {
      throw error(key, "expected the path of a local file, not '" + name + "'");
    }
    try {
      return Path.of(required(key).origin().directory()).resolve(name);
    } catch (InvalidPathException e) {
      throw error(key, "not a path: " + e.getReason());
    }
  }

  /** Returns what this section says about a table under {@link TableFormat#KEYS}, all optional. */
  public TableFormat tableFormat() {
    Charset encoding;
    try {
      encoding = has("encoding") ? Charset.forName(string("encoding")) : null;
    } catch (IllegalCharsetNameException | UnsupportedCharsetException e) {
      throw error("encoding", "expected a name such as utf-8, windows-1250 or shift_jis");
    }
    Character mark = null;
    if (has("decimal-mark")) {
      String word = choice("decimal-mark", "point", "comma", ".", ",");
      mark = word.equals("point") || word.equals(".") ? '.' : ',';
    }
    return new TableFormat(encoding, mark, has("sheet") ? string("sheet") : null);
  }

  /** Returns the files handed out by {@link #path} so far, from any section, in that order. */
  public List<Path> inputFiles() {
    return List.copyOf(inputFiles);
  }

  /** Returns a nested section, which is empty if the key is absent. */
  public Parameters section(String key) {
    Setting value = has(key) ? required(key) : new Setting.Section(Map.of(), section.origin());
    if (value instanceof Setting.Section nested) {
      return new Parameters(nested, name(key) + ".", inputFiles);
    }
    throw error(key, "expected a section in braces");
  }

  /**
   * Reads each item of a list, as in {@code list("weights", Parameters::positive)} or {@code
   * list("groups", Parameters::section)}. An absent key is empty; a lone value is a list of one.
   */
  public <T> List<T> list(String key, BiFunction<Parameters, String, T> reader) {
    if (!(find(key) instanceof Setting.Items list)) {
      return has(key) ? List.of(reader.apply(this, key)) : List.of();
    }
    var values = new ArrayList<T>();
    for (Setting item : list.items()) {
      String label = key + "[" + values.size() + "]";
      var holder = new Setting.Section(Map.of(label, item), list.origin());
      values.add(reader.apply(new Parameters(holder, prefix, inputFiles), label));
    }
    return List.copyOf(values);
  }

  /** Returns the values as maps, lists and strings, in file order. */
  public Map<String, Object> toMap() {
    var map = new LinkedHashMap<String, Object>();
    section.entries().forEach((key, value) -> map.put(key, value.plain()));
    return map;
  }

  /**
   * Returns the keys whose values are written differently in another section, or are in only one.
   */
  public List<String> keysThatDifferFrom(Parameters other) {
    return Stream.concat(keys().stream(), other.keys().stream().filter(key -> !has(key)))
        .filter(key -> !Objects.equals(plain(key), other.plain(key)))
        .toList();
  }

  private @Nullable Object plain(String key) {
    Setting value = find(key);
    return value == null ? null : value.plain();
  }

  /** Returns where this section was written, such as a file and line; empty if in no text. */
  public String place() {
    return section.origin().place();
  }

  /** Returns an exception that names the file, line and key, followed by {@code why}. */
  public InputException error(String key, String why) {
    Setting value = find(key);
    String place = (value == null ? section : value).origin().place();
    return new InputException((place.isEmpty() ? "" : place + ": ") + name(key) + ": " + why);
  }

  @Override
  public String toString() {
    return toMap().toString();
  }

  private String name(String key) {
    String written = section.spelling(key);
    return prefix + (written == null ? key : written);
  }

  private @Nullable Setting find(String key) {
    String written = section.spelling(key);
    return written == null ? null : section.entries().get(written);
  }

  private Setting required(String key) {
    Setting value = find(key);
    if (value == null) {
      throw error(key, "a value is required");
    }
    return value;
  }

  private BigDecimal decimal(String key) {
    String text = string(key).replace('−', '-');
    if (!NUMBER.matcher(text).matches()) {
      String hint =
          text.matches("-?[\\d.]+,[\\d,.]+") ? "; write a decimal point and no commas" : "";
      throw error(key, "expected a number, not '" + text + "'" + hint);
    }
    return new BigDecimal(text);
  }

  private InputException outOfRange(String key, String rule) {
    return error(key, "must be " + rule + ", not " + string(key));
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
