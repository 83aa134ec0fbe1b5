package org.rivalsim.examples.timeparallel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rivalsim.InputException;
import org.rivalsim.timeparallel.TimeParallel;

class DinTraceTest {
  private static final Geometry SHAPE = new Geometry(4, 2, 16);

  @TempDir Path folder;

  static byte[] gzip(byte[] text) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(text);
    }
    return packed.toByteArray();
  }

  /** Each way of reading: whole, by position, and unpacked in one batch or in many. */
  private List<Trace> readings(byte[] text) throws IOException {
    Path plain = Files.write(folder.resolve("trace.din"), text);
    Path packed = Files.write(folder.resolve("trace.din.gz"), gzip(text));
    return List.of(
        new DinTrace(plain, 1 << 20, 1 << 20),
        new DinTrace(plain, 5000, 1),
        new DinTrace(packed, 1 << 20, 1 << 20),
        new DinTrace(packed, 5000, 1));
  }

  private void assertReads(byte[] text, long... addresses) throws IOException {
    var expected = new CacheTotals(addresses.length, CacheTest.misses(SHAPE, addresses));
    for (Trace trace : readings(text)) {
      for (int segments : new int[] {1, 2, 7, 64}) {
        assertThat(CacheTest.addresses(trace, segments)).isEqualTo(addresses);
        assertThat(solve(trace, segments)).isEqualTo(expected);
      }
    }
  }

  private void assertRefused(String text, String message) throws IOException {
    for (Trace trace : readings(text.getBytes(UTF_8))) {
      for (int segments : new int[] {1, 2, 7, 64}) {
        assertThatThrownBy(() -> solve(trace, segments))
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll("trace.din", message);
      }
    }
  }

  private static CacheTotals solve(Trace trace, int segments) {
    return new CacheExample(SHAPE, trace)
        .solve(TimeParallel.onWorkers(3).segments(segments))
        .totals();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1a\n1 ff0\n2 0\n",
        "0 1a\n1 ff0\n3 0",
        "0 0x1A\n1 0XfF0\n2 0x0\n",
        "0 1a\r\n1 ff0\r\n2 0\r\n",
        "0 1a\r1 ff0\r2 0\r",
        "\n\n0 1a\n \t\r\n1 ff0\n\n2 0\n\n  ",
        "0 1a 4\n1 ff0\t8 # déjà vu\n2 0 \n",
        "  0\t1a\n\t1   000000000000000000ff0\n2 00000000\n"
      })
  void spellingsOfOneTrace(String text) throws IOException {
    assertReads(text.getBytes(UTF_8), 0x1a, 0xff0, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void encodingsWithAndWithoutAMark(String charset) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      assertReads((mark + "0 1a\r\n1 ff0 é\r\n").getBytes(charset), 0x1a, 0xff0);
    }
  }

  @Test
  void anEmptyTraceAndTheLargestAddress() throws IOException {
    assertReads(new byte[0]);
    assertReads("0 ffffffffffffffff".getBytes(UTF_8), -1);
  }

  @Test
  void cutsFallAnywhereInALongUntidyTrace() throws IOException {
    var random = new Random(1);
    long[] addresses = random.longs(20_000, 0, 400).toArray();
    List<String> ends = List.of("\n", "\r\n", "\r", "\r\n\r\n", " 4 extra\n");
    var text = new StringBuilder();
    for (long address : addresses) {
      text.append("2 ").append(Long.toHexString(address)).append(ends.get(random.nextInt(5)));
    }
    assertReads(text.toString().getBytes(UTF_8), addresses);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 12g4 | expected a hexadecimal address after the label: \"0 12g4\"",
        "0 | expected a hexadecimal address",
        "0 0x | expected a hexadecimal address",
        "0 -5 | expected a hexadecimal address",
        "0 10000000000000000 | the address does not fit in 64 bits",
        "ff00 | expected the label",
        "0,ff00 | expected the label",
        "7 ff00 | expected the label",
        "4 0 | labels 4 and 5"
      })
  void aMalformedLineIsRefusedWithItsNumber(String line, String problem) throws IOException {
    assertRefused("0 10\n\n" + line + "\n0 20\n", ", line 3: " + problem);
    assertRefused("0 10\n" + line, ", line 2: " + problem);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void theFirstOfSeveralBadLinesIsNamedInALaterSegment(String end) throws IOException {
    String good = ("0 abc" + end + end).repeat(15_000);
    assertRefused(good + "oops" + end + good + "again" + end, ", line 30001: ");
  }

  @Test
  void anEndlessLineIsRefused() throws IOException {
    assertRefused("0 1\n0 2 " + "x".repeat(200_000), ", line 2: the line is longer than 4096");
  }

  @Test
  void everyMemberOfAGzipFileIsRead() throws IOException {
    var members = new ByteArrayOutputStream();
    members.write(gzip("0 1\n0 ".getBytes(UTF_8)));
    members.write(gzip("2\n".getBytes(UTF_8)));
    var trace = new DinTrace(Files.write(folder.resolve("two.gz"), members.toByteArray()));
    assertThat(CacheTest.addresses(trace, 2)).containsExactly(1, 2);
  }

  @Test
  void aTruncatedGzipFileIsRefused() throws IOException {
    byte[] packed = gzip("0 abc\n".repeat(100_000).getBytes(UTF_8));
    for (int length : new int[] {5, packed.length / 2, packed.length - 1}) {
      Path file = Files.write(folder.resolve("cut.gz"), Arrays.copyOf(packed, length));
      assertThatThrownBy(() -> solve(new DinTrace(file, 5000, 1), 2))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("the gzip data ends early");
    }
  }
}
