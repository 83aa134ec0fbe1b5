package org.rivalsim.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.stats.Values;

/** Writes JSON as every subcommand does: infinity is {@code "inf"} and NaN is {@code null}. */
public final class JsonText {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .build();

  private JsonText() {}

  /** Returns maps, records, collections, arrays, numbers and text as indented JSON. */
  public static String indented(Object value) {
    return write(value, true);
  }

  public static String compact(@Nullable Object value) {
    return write(value, false);
  }

  private static String write(@Nullable Object value, boolean indented) {
    var text = new StringWriter();
    try {
      write(text, value, indented);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Streams indented JSON and a line's end, however long the text is. */
  public static void print(PrintWriter out, Object value) {
    try {
      write(out, value, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.println();
  }

  static void write(Writer out, @Nullable Object value, boolean indented) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      write(indented ? json.useDefaultPrettyPrinter() : json, value, 0);
    }
  }

  private static void write(JsonGenerator json, @Nullable Object value, int depth)
      throws IOException {
    Values.checkDepth(depth);
    Object opened = Values.open(value);
    if (opened instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(Values.keyText(entry.getKey()));
        write(json, entry.getValue(), depth + 1);
      }
      json.writeEndObject();
    } else if (opened instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(json, item, depth + 1);
      }
      json.writeEndArray();
    } else if (opened instanceof Number number && !Double.isFinite(number.doubleValue())) {
      json.writeObject(
          Double.isNaN(number.doubleValue()) ? null : Text.exact(number.doubleValue()));
    } else {
      json.writeObject(opened);
    }
  }
}
