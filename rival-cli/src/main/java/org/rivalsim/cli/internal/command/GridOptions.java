package org.rivalsim.cli.internal.command;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.scenario.Variant;
import org.rivalsim.internal.experiment.Grid;
import picocli.CommandLine.Option;

/** The options that say what an experiment varies. */
final class GridOptions {
  static final String SCENARIO = "scenario";
  private static final String NUMBER = "\\s*([-+]?(?:\\d{1,18}(?:\\.\\d{1,18})?|\\.\\d{1,18}))\\s*";
  private static final Pattern RANGE =
      Pattern.compile(NUMBER + "\\.\\." + NUMBER + "(?::" + NUMBER + ")?");

  @Option(
      names = "--vary",
      paramLabel = "NAME=A,B,C",
      description =
          "A model parameter and its values, or FROM..TO, or FROM..TO:STEP. Several make a grid.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      description = "One design to compare, laid over --config. Repeatable.")
  private List<Path> files = new ArrayList<>();

  /** The values that set each scenario apart. A file is given by its name. */
  List<Map<String, String>> scenarios() {
    var factors = new LinkedHashMap<String, List<String>>();
    if (!files.isEmpty()) {
      Grid.addFactor(factors, SCENARIO, fileNames());
    }
    for (String option : varied) {
      int equals = option.indexOf('=');
      if (equals < 1) {
        throw new InputException(
            "--vary: expected NAME=A,B,C or NAME=FROM..TO, not '" + option + "'");
      }
      Grid.addFactor(
          factors, option.substring(0, equals).strip(), values(option.substring(equals + 1)));
    }
    return Grid.of(factors);
  }

  Variant variant(Map<String, String> scenario) {
    var settings = new LinkedHashMap<>(scenario);
    String name = files.isEmpty() ? null : settings.remove(SCENARIO);
    return new Variant(name == null ? null : files.get(fileNames().indexOf(name)), settings);
  }

  private List<String> fileNames() {
    List<String> stems =
        files.stream()
            .map(file -> String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.\\w+$", ""))
            .toList();
    return Set.copyOf(stems).size() == stems.size()
        ? stems
        : files.stream().map(Path::toString).toList();
  }

  static List<String> values(String text) {
    var values = new ArrayList<String>();
    for (String item : split(text)) {
      Matcher range = RANGE.matcher(item);
      if (item.isEmpty()) {
        throw new InputException("--vary: a value is missing in '" + text + "'");
      }
      values.addAll(range.matches() ? expand(range) : List.of(item));
    }
    return values;
  }

  /** Splits at the commas that lie in no brackets or braces, nor in the quotes within those. */
  private static List<String> split(String text) {
    var items = new ArrayList<String>();
    int depth = 0;
    int start = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quoted) {
        quoted = escaped || c != '"';
        escaped = !escaped && c == '\\';
      } else if (c == '"' && depth > 0) {
        quoted = true;
      } else if (c == '[' || c == '{') {
        depth++;
      } else if (c == ']' || c == '}') {
        depth = Math.max(0, depth - 1);
      } else if (c == ',' && depth == 0) {
        items.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    items.add(text.substring(start).strip());
    return items;
  }

  private static List<String> expand(Matcher range) {
    var from = new BigDecimal(range.group(1));
    var to = new BigDecimal(range.group(2));
    String problem = "--vary: " + range.group();
    if (range.group(3) == null && (from.scale() > 0 || to.scale() > 0)) {
      throw new InputException(problem + " needs a step, as in 0.5..2:0.25");
    }
    BigDecimal step =
        range.group(3) == null ? BigDecimal.ONE : new BigDecimal(range.group(3)).abs();
    if (step.signum() == 0) {
      throw new InputException(problem + " has a step of 0");
    }
    BigDecimal steps = to.subtract(from).abs().divideToIntegralValue(step);
    if (steps.compareTo(BigDecimal.valueOf(Grid.MAX_SCENARIOS)) >= 0) {
      throw new InputException(problem + " has more than 10,000 values");
    }
    BigDecimal signed = to.compareTo(from) < 0 ? step.negate() : step;
    return IntStream.rangeClosed(0, steps.intValue())
        .mapToObj(
            i ->
                from.add(signed.multiply(BigDecimal.valueOf(i)))
                    .stripTrailingZeros()
                    .toPlainString())
        .toList();
  }
}
