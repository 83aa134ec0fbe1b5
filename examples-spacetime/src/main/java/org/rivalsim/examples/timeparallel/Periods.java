package org.rivalsim.examples.timeparallel;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rivalsim.InputException;

/** The input of a multiplexer: numbered periods, in each of which a number of sources are on. */
interface Periods {
  int MAX_SOURCES = 10_000;
  int MAX_LENGTH = 1_000_000;

  long count();

  int active(long period);

  /** Returns the length in cell times. */
  long length(long period);

  /** Reads pairs of active sources and length, as in {@code (1,4) (4,2)} or {@code 1,4 4,2}. */
  static Periods parse(String pairs) {
    Matcher pair =
        Pattern.compile("\\G[\\s;,]*\\(?\\s*(\\d{1,9})\\s*,\\s*(\\d{1,9})\\b\\s*\\)?")
            .matcher(pairs);
    int[] numbers = new int[pairs.length()];
    int count = 0;
    int end = 0;
    for (; pair.find(); end = pair.end()) {
      numbers[count] = Integer.parseInt(pair.group(1));
      numbers[count + 1] = Integer.parseInt(pair.group(2));
      Require.between("--tuples: the sources of a period", numbers[count], 0, MAX_SOURCES);
      count += 2;
    }
    if (!pairs.substring(end).isBlank()) {
      throw new InputException(
          "--tuples: pair %d is not SOURCES,LENGTH in whole numbers of up to nine digits: \"%s\""
              .formatted(count / 2 + 1, pairs.substring(end).strip()));
    }
    return of(Arrays.copyOf(numbers, count));
  }

  /** Takes the active sources and the length of each period in turn. */
  static Periods of(int... pairs) {
    return new Periods() {
      @Override
      public long count() {
        return pairs.length / 2;
      }

      @Override
      public int active(long period) {
        return pairs[2 * (int) period];
      }

      @Override
      public long length(long period) {
        return pairs[2 * (int) period + 1];
      }
    };
  }
}
