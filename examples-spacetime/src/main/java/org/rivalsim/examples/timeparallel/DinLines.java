package org.rivalsim.examples.timeparallel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Parses a run of whole lines of Dinero's {@code din} format: a label, a hexadecimal address, and
 * anything after them. Lines end in LF, CRLF or CR.
 */
final class DinLines implements References {
  static final int MAX_LINE_BYTES = 4096;
  private static final int CHUNK_BYTES = 1 << 16;
  private static final int QUOTED_BYTES = 60;
  private static final byte[] HEX = new byte[256];

  static {
    for (int c = 0; c < HEX.length; c++) {
      HEX[c] = (byte) Character.digit(c, 16);
    }
  }

  /** A bad line, which is the one after the {@link #lines()} of its source. */
  static final class Malformed extends RuntimeException {
    final transient DinLines source;

    private Malformed(DinLines source, String problem) {
      super(problem);
      this.source = source;
    }
  }

  private final Text text;
  private final long from;
  private final long to;
  private long lines;

  DinLines(Text text, long from, long to) {
    this.text = text;
    this.from = from;
    this.to = to;
  }

  /** Returns how many lines have been read, blank ones included. */
  long lines() {
    return lines;
  }

  /** Returns where the last line that surely ends within the first bytes does so, or 0. */
  static int afterLastLine(byte[] bytes, int length) {
    int end = length > 0 && bytes[length - 1] == '\r' ? length - 1 : length;
    while (end > 0 && !endsLine(bytes[end - 1])) {
      end--;
    }
    return end;
  }

  @Override
  public void readInto(Sink sink) {
    // Two spare bytes: a line feed for a last line without one, and room to look past a CR.
    byte[] chunk = new byte[(int) Math.min(CHUNK_BYTES, to - from) + 2];
    long[] addresses = new long[chunk.length / 4 + 1];
    for (long position = from; position < to; ) {
      int length = (int) Math.min(CHUNK_BYTES, to - position);
      text.read(position, chunk, 0, length);
      int end = position + length == to ? length : afterLastLine(chunk, length);
      if (end == 0) {
        end = length;
      }
      chunk[end] = '\n';
      sink.accept(addresses, parse(chunk, end, addresses));
      position += end;
    }
  }

  private int parse(byte[] chunk, int end, long[] addresses) {
    int count = 0;
    int line = 0;
    int at = 0;
    for (; at < end; line++) {
      int start = at;
      at = skipBlanks(chunk, at);
      if (!endsLine(chunk[at])) {
        if (chunk[at] < '0' || chunk[at] > '3' || !isBlank(chunk[at + 1])) {
          throw malformed(chunk, start, line, labelProblem(chunk, at));
        }
        at = skipBlanks(chunk, at + 2);
        if (chunk[at] == '0' && (chunk[at + 1] | 0x20) == 'x') {
          at += 2;
        }
        int digits = at;
        long address = 0;
        long overflow = 0;
        for (int digit = HEX[chunk[at] & 0xFF]; digit >= 0; digit = HEX[chunk[++at] & 0xFF]) {
          overflow |= address;
          address = address << 4 | digit;
        }
        if (at == digits || !(endsLine(chunk[at]) || isBlank(chunk[at]))) {
          throw malformed(chunk, start, line, "expected a hexadecimal address after the label");
        }
        if (overflow >>> 60 != 0) {
          throw malformed(chunk, start, line, "the address does not fit in 64 bits");
        }
        addresses[count++] = address;
        while (!endsLine(chunk[at])) {
          at++;
        }
      }
      if (at - start > MAX_LINE_BYTES) {
        throw malformed(chunk, start, line, "the line is longer than " + MAX_LINE_BYTES + " bytes");
      }
      at += chunk[at] == '\r' && chunk[at + 1] == '\n' ? 2 : 1;
    }
    lines += line;
    return count;
  }

  private static String labelProblem(byte[] chunk, int at) {
    if (chunk[at] >= '0' && chunk[at] <= '3' && endsLine(chunk[at + 1])) {
      return "expected a hexadecimal address after the label";
    }
    if ((chunk[at] == '4' || chunk[at] == '5') && isBlank(chunk[at + 1])) {
      return "labels 4 and 5, which flush or invalidate the cache, are not supported";
    }
    return "expected the label 0 (read), 1 (write), 2 (fetch) or 3 (other), then a space or tab";
  }

  private Malformed malformed(byte[] chunk, int start, int line, String problem) {
    lines += line;
    int end = start;
    while (!endsLine(chunk[end]) && end - start < QUOTED_BYTES) {
      end++;
    }
    String quoted =
        new String(Arrays.copyOfRange(chunk, start, end), UTF_8).replaceAll("[\\p{C}&&[^\t]]", "?");
    return new Malformed(this, problem + ": \"" + quoted + (endsLine(chunk[end]) ? "\"" : "...\""));
  }

  private static int skipBlanks(byte[] chunk, int from) {
    int at = from;
    while (isBlank(chunk[at])) {
      at++;
    }
    return at;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  private static boolean endsLine(byte b) {
    return b == '\n' || b == '\r';
  }
}
