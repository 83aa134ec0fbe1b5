package org.rivalsim.cli.internal.report;

import java.util.Locale;
import java.util.regex.Pattern;

/** Turns the keys of results into words. Any key that is not in camel case stays as it is. */
final class Labels {
  private static final Pattern CAMEL_CASE = Pattern.compile("[a-z]{2,}[a-z0-9]*[A-Z][A-Za-z0-9]*");
  private static final Pattern WORD_START =
      Pattern.compile("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])");
  private static final Pattern CAPITALISED = Pattern.compile("\\b[A-Z][a-z0-9]+\\b");

  private Labels() {}

  /** {@code meanWait} is "mean wait", and {@code waitP50} is "median wait". */
  static String of(String key) {
    if (key.equals("p50")) {
      return "median";
    } else if (key.equals("standardDeviation")) {
      return "std. dev.";
    } else if (!CAMEL_CASE.matcher(key).matches()) {
      return key;
    }
    String words =
        CAPITALISED
            .matcher(WORD_START.matcher(key).replaceAll(" "))
            .replaceAll(word -> word.group().toLowerCase(Locale.ROOT));
    return words.endsWith(" p50") ? "median " + words.substring(0, words.length() - 4) : words;
  }

  /** {@code stations.desk.meanWait} is "stations.desk: mean wait". */
  static String ofPath(String path) {
    int dot = path.lastIndexOf('.');
    String key = path.substring(dot + 1);
    if (dot < 0) {
      return of(key);
    }
    // After a dot, a digit may belong to a number that a name holds.
    return key.isEmpty() || !Character.isLetter(key.charAt(0))
        ? path
        : path.substring(0, dot) + ": " + of(key);
  }

  /** For a sentence: "mean lead time", or "mean wait (stations.desk)". */
  static String phrase(String path) {
    String label = ofPath(path);
    int dot = path.lastIndexOf('.');
    if (dot < 0 || label.equals(path)) {
      return label;
    }
    String key = path.substring(dot + 1);
    String parent = path.substring(0, dot);
    return of(key)
        + (key.equals("mean") || key.equals("total") ? " " + parent : " (" + parent + ")");
  }

  /** The words, and the path too if it is spelt otherwise, since options take the path. */
  static String withPath(String path) {
    String key = path.substring(path.lastIndexOf('.') + 1);
    return of(key).equals(key) ? path : of(key) + " (" + path + ")";
  }

  static String title(String path) {
    String words = path.isEmpty() ? "results" : ofPath(path);
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }
}
