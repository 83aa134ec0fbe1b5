package org.rivalsim.cli.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.spi.Spelling;

/**
 * Turns JSON into a message and back. Only the declared types of a record's components decide what
 * is made, through canonical constructors. Data binding would also make classes, URLs and beans.
 */
public final class MessageJson {
  /** Of objects and lists in a request or a line, that one included. */
  static final int MAX_DEPTH = 32;

  private static final double MAX_EXACT_DOUBLE = 0x1p53;
  private static final int MAX_SHOWN = 40;
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** Escapes keep half a surrogate pair, and suit any encoding that an editor chooses. */
  private static final JsonMapper JSON =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();

  private MessageJson() {}

  public static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (StreamConstraintsException tooMuch) {
      throw new InputException(
          "the JSON is nested more than " + MAX_DEPTH + " deep, or has too long a number or name");
    } catch (JsonProcessingException wrong) {
      throw new InputException("expected JSON: " + wrong.getOriginalMessage());
    }
  }

  public static String text(JsonNode json) {
    try {
      return JSON.writeValueAsString(json);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** The members of a JSON object by the known names, of which it need not have all. */
  public static Map<String, JsonNode> members(JsonNode json, List<String> known, String place) {
    expect(json.isObject(), "an object", json, place);
    Map<String, JsonNode> members = new HashMap<>();
    for (Map.Entry<String, JsonNode> member : json.properties()) {
      String key = member.getKey();
      String name =
          known.contains(key)
              ? key
              : known.stream().filter(one -> Spelling.same(one, key)).findFirst().orElse(null);
      if (name == null) {
        throw new InputException(
            "%s has no field '%s'. %s".formatted(place, key, Spelling.suggest(key, known)));
      } else if (members.put(name, member.getValue()) != null) {
        throw new InputException(place + ": the field '" + name + "' is given twice");
      }
    }
    return members;
  }

  /** A member that must be there, of a type that a component could have. */
  public static <T> T required(
      Map<String, JsonNode> members, String name, Class<T> type, String place) {
    return type.cast(member(members, name, type, place));
  }

  private static Object member(
      Map<String, JsonNode> members, String name, Type type, String place) {
    JsonNode value = members.get(name);
    if (value == null) {
      throw new InputException(place + ": the field '" + name + "' is missing");
    }
    return value(type, value, place + "." + name);
  }

  /** Makes a message of a kind that {@link MessageKinds} has found. */
  static Object read(Object kind, @Nullable JsonNode fields, String place) {
    JsonNode given = fields == null ? NODES.objectNode() : fields;
    if (kind instanceof Class<?> type) {
      return record(type, given, place);
    }
    expect(given.isObject() && given.isEmpty(), "no fields", given, place);
    return kind;
  }

  private static Object record(Class<?> type, JsonNode json, String place) {
    List<RecordComponent> parts = List.of(type.getRecordComponents());
    var members = members(json, parts.stream().map(RecordComponent::getName).toList(), place);
    Object[] values =
        parts.stream()
            .map(part -> member(members, part.getName(), part.getGenericType(), place))
            .toArray();
    try {
      Constructor<?> canonical =
          type.getDeclaredConstructor(
              parts.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      return canonical.newInstance(values);
    } catch (InvocationTargetException thrown) {
      Throwable cause = Objects.requireNonNullElse(thrown.getCause(), thrown);
      throw new InputException(
          place + " refuses its fields: " + Objects.requireNonNullElse(cause.getMessage(), cause));
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(type.getName(), impossible);
    }
  }

  private static Object value(Type type, JsonNode json, String place) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      if (generic.getRawType() == List.class) {
        return items(arguments[0], json, place);
      } else if (generic.getRawType() == Set.class) {
        return new LinkedHashSet<>(items(arguments[0], json, place));
      } else if (generic.getRawType() == Map.class && arguments[0] == String.class) {
        expect(json.isObject(), "an object", json, place);
        Map<String, Object> map = new LinkedHashMap<>();
        json.properties()
            .forEach(
                one ->
                    map.put(
                        one.getKey(),
                        value(arguments[1], one.getValue(), place + "." + one.getKey())));
        return map;
      }
    } else if (type instanceof Class<?> plain) {
      if (plain.isArray()) {
        List<Object> items = items(plain.getComponentType(), json, place);
        Object array = Array.newInstance(plain.getComponentType(), items.size());
        IntStream.range(0, items.size()).forEach(at -> Array.set(array, at, items.get(at)));
        return array;
      } else if (plain.isRecord()) {
        return record(plain, json, place);
      } else if (plain.isEnum()) {
        expect(json.isTextual(), "the name of a constant", json, place);
        return MessageKinds.permittedBy(plain).find(place, json.textValue());
      } else if (isChoice(plain)) {
        var members = members(json, List.of("type", "fields"), place);
        String name = required(members, "type", String.class, place);
        return read(
            MessageKinds.permittedBy(plain).find(place, name), members.get("fields"), place);
      }
      return scalar(plain, json, place);
    }
    throw unsupported(type, place);
  }

  private static boolean isChoice(Type type) {
    return type instanceof Class<?> plain && plain.isInterface() && plain.isSealed();
  }

  private static List<Object> items(Type type, JsonNode json, String place) {
    expect(json.isArray(), "a list", json, place);
    return List.copyOf(
        IntStream.range(0, json.size())
            .mapToObj(at -> value(type, json.get(at), place + "[" + at + "]"))
            .toList());
  }

  private static Object scalar(Class<?> type, JsonNode json, String place) {
    return switch (type.getName()) {
      case "byte", "java.lang.Byte" -> (byte) whole(json, Byte.MAX_VALUE, place);
      case "short", "java.lang.Short" -> (short) whole(json, Short.MAX_VALUE, place);
      case "int", "java.lang.Integer" -> (int) whole(json, Integer.MAX_VALUE, place);
      case "long", "java.lang.Long" -> whole(json, Long.MAX_VALUE, place);
      case "float", "java.lang.Float" -> (float) number(json, Float.MAX_VALUE, place);
      case "double", "java.lang.Double" -> number(json, Double.MAX_VALUE, place);
      case "boolean", "java.lang.Boolean" -> {
        expect(json.isBoolean(), "true or false", json, place);
        yield json.booleanValue();
      }
      case "char", "java.lang.Character" -> {
        expect(json.isTextual() && json.textValue().length() == 1, "one character", json, place);
        yield json.textValue().charAt(0);
      }
      case "java.lang.String" -> {
        expect(json.isTextual(), "text in quotes", json, place);
        yield json.textValue();
      }
      default -> throw unsupported(type, place);
    };
  }

  private static long whole(JsonNode json, long most, String place) {
    boolean exact =
        json.isIntegralNumber()
            ? json.canConvertToLong()
            : json.canConvertToExactIntegral() && Math.abs(json.doubleValue()) < MAX_EXACT_DOUBLE;
    expect(exact, "a whole number", json, place);
    long value = json.longValue();
    expect(value >= ~most && value <= most, "a number from " + ~most + " to " + most, json, place);
    return value;
  }

  private static double number(JsonNode json, double most, String place) {
    if (json.isTextual() && List.of("inf", "-inf").contains(json.textValue())) {
      return json.textValue().equals("inf") ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    expect(json.isNumber(), "a number", json, place);
    expect(Math.abs(json.doubleValue()) <= most, "a number up to " + most, json, place);
    return json.doubleValue();
  }

  private static void expect(boolean holds, String expected, JsonNode json, String place) {
    if (!holds) {
      String text = json.isMissingNode() ? "nothing" : json.toString();
      throw new InputException(
          "%s: expected %s, not %s"
              .formatted(
                  place,
                  expected,
                  text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text));
    }
  }

  private static InputException unsupported(Type type, String place) {
    return new InputException(place + ": a " + type.getTypeName() + " cannot be given as JSON");
  }

  /** What {@link #read} takes for this message. */
  static ObjectNode fieldsOf(Object message) {
    ObjectNode json = NODES.objectNode();
    if (message instanceof Record) {
      for (RecordComponent part : message.getClass().getRecordComponents()) {
        json.set(part.getName(), write(part.getGenericType(), fieldOf(message, part)));
      }
    }
    return json;
  }

  /** Not through the accessor, which may give something else. */
  private static @Nullable Object fieldOf(Object record, RecordComponent part) {
    try {
      Field field = record.getClass().getDeclaredField(part.getName());
      field.setAccessible(true);
      return field.get(record);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(part.toString(), impossible);
    }
  }

  private static JsonNode write(Type type, @Nullable Object value) {
    Type[] arguments =
        type instanceof ParameterizedType generic ? generic.getActualTypeArguments() : new Type[0];
    if (value == null) {
      return NODES.nullNode();
    } else if (isChoice(type)) {
      return NODES
          .objectNode()
          .put("type", MessageKinds.typeOf(value))
          .set("fields", fieldsOf(value));
    } else if (value instanceof Record) {
      return fieldsOf(value);
    } else if (value instanceof Map<?, ?> map) {
      ObjectNode json = NODES.objectNode();
      map.forEach((key, item) -> json.set(String.valueOf(key), write(arguments[1], item)));
      return json;
    } else if (value instanceof Collection<?> items) {
      return NODES.arrayNode().addAll(items.stream().map(one -> write(arguments[0], one)).toList());
    } else if (type instanceof Class<?> array && array.isArray()) {
      return NODES
          .arrayNode()
          .addAll(
              IntStream.range(0, Array.getLength(value))
                  .mapToObj(at -> write(array.getComponentType(), Array.get(value, at)))
                  .toList());
    } else if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      return Double.isFinite(number)
          ? NODES.numberNode(number)
          : NODES.textNode(Text.exact(number));
    } else if (value instanceof Number number) {
      return NODES.numberNode(number.longValue());
    } else if (value instanceof Boolean truth) {
      return NODES.booleanNode(truth);
    }
    return NODES.textNode(value instanceof Enum<?> constant ? constant.name() : value.toString());
  }
}
