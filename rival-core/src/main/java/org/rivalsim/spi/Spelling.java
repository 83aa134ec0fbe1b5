package org.rivalsim.spi;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compares names as people type them, and suggests the one that was meant. */
public final class Spelling {
  private static final Pattern SEPARATORS = Pattern.compile("[-_\\h]");
  private static final int MAX_COMPARED = 100;
  private static final int MAX_LISTED = 20;

  private Spelling() {}

  /** Returns whether two names differ only in case, hyphens, underscores and spaces. */
  public static boolean same(String a, String b) {
    return !startsDifferently(a, b) && fold(a).equals(fold(b));
  }

  /** Returns a sentence that offers the known name nearest to a wrong one, and lists the rest. */
  public static String suggest(String wrong, Collection<String> known) {
    String typed = fold(wrong.substring(0, Math.min(wrong.length(), MAX_COMPARED)));
    String all = known.size() > MAX_LISTED ? "" : " Known: " + String.join(", ", known) + ".";
    return known.stream()
        .min(Comparator.comparingInt(name -> distance(typed, fold(name))))
        .map(nearest -> "Did you mean '" + nearest + "'?" + (known.size() > 1 ? all : ""))
        .orElse("None is known here.");
  }

  /** Returns whether a name could be a slip of the fingers for one of the known ones. */
  public static boolean isNear(String wrong, Collection<String> known) {
    String typed = fold(wrong.substring(0, Math.min(wrong.length(), MAX_COMPARED)));
    return known.stream()
        .map(Spelling::fold)
        .anyMatch(
            name ->
                distance(typed, name) <= Math.max(1, name.length() / 3)
                    || (typed.length() > 2 && name.startsWith(typed)));
  }

  /** Returns the known name that is this one, or else the first that is the {@link #same}. */
  static @Nullable String find(String typed, Collection<String> known) {
    if (known.contains(typed)) {
      return typed;
    }
    for (String name : known) {
      if (same(name, typed)) {
        return name;
      }
    }
    return null;
  }

  /**
   * Settles most comparisons without folding, which a large scenario would do millions of times.
   */
  private static boolean startsDifferently(String a, String b) {
    for (int at = 0; at < Math.min(a.length(), b.length()); at++) {
      if (!isSmallLetter(a.charAt(at)) || !isSmallLetter(b.charAt(at))) {
        return false;
      } else if (a.charAt(at) != b.charAt(at)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isSmallLetter(char c) {
    return c >= 'a' && c <= 'z';
  }

  private static String fold(String name) {
    return SEPARATORS.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Edit distance, where swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
