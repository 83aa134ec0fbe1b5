package org.rivalsim.internal.stats;

import java.util.List;

/**
 * Matches names against globs, where * is any text and ? one character. It never backtracks far.
 */
public final class Glob {
  private Glob() {}

  public static boolean anyMatches(List<String> globs, String name) {
    for (int at = 0; at < globs.size(); at++) {
      if (matches(globs.get(at), name)) {
        return true;
      }
    }
    return false;
  }

  public static boolean matches(String glob, String name) {
    int inGlob = 0;
    int inName = 0;
    int lastStar = -1;
    int starEnd = 0;
    while (inName < name.length()) {
      boolean more = inGlob < glob.length();
      if (more && glob.charAt(inGlob) == '*') {
        lastStar = inGlob++;
        starEnd = inName;
      } else if (more && glob.charAt(inGlob) == '?') {
        inGlob++;
        inName = name.offsetByCodePoints(inName, 1);
      } else if (more && glob.charAt(inGlob) == name.charAt(inName)) {
        inGlob++;
        inName++;
      } else if (lastStar >= 0) {
        inGlob = lastStar + 1;
        inName = ++starEnd;
      } else {
        return false;
      }
    }
    while (inGlob < glob.length() && glob.charAt(inGlob) == '*') {
      inGlob++;
    }
    return inGlob == glob.length();
  }
}
