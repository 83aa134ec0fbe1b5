package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.rivalsim.cli.Main;

/** One finished use of the command, in this JVM. */
record Rival(int status, String out, String err) {
  /** Runs the words of the line, and then the further arguments, each of which is one word. */
  static Rival run(String line, Object... more) {
    return run(new StringWriter(), line, more);
  }

  static Rival run(StringWriter err, String line, Object... more) {
    var out = new StringWriter();
    String[] args =
        Stream.concat(Arrays.stream(line.split(" +", -1)), Arrays.stream(more).map(String::valueOf))
            .toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), args);
    return new Rival(status, out.toString(), err.toString());
  }

  Rival succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  JsonNode json() {
    return parse(succeeded().out);
  }

  static JsonNode parse(String text) {
    try {
      return new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readTree(text);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
