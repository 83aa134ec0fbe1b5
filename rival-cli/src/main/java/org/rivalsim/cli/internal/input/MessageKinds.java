package org.rivalsim.cli.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.internal.object.MessageType;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Libraries;
import org.rivalsim.internal.state.ModelClasses;
import org.rivalsim.spi.Spelling;

/**
 * The messages that one class of object may be sent from outside the JVM: the model's own records
 * and enum constants that the object's declared message type admits. A caller's text only chooses
 * among these, and never leads to a class by its name.
 *
 * <p>A site declares {@code Object}, which says nothing. Such an object takes the records and enums
 * that its own class declares or names in its code, but never a model.
 */
public final class MessageKinds {
  /** By full name: a record's class, or an enum's constant. */
  private final Map<String, Object> kinds = new TreeMap<>();

  private MessageKinds(Stream<Class<?>> types) {
    types.forEach(
        type -> {
          if (type.isRecord()) {
            kinds.put(nameOf(type), type);
          } else if (type.isEnum()) {
            Stream.of(type.getEnumConstants()).forEach(one -> kinds.put(typeOf(one), one));
          }
        });
  }

  public static MessageKinds of(Class<?> objectClass, Model model) {
    Class<?> declared = MessageType.erased(objectClass);
    Class<?> host = model.getClass().getNestHost();
    Predicate<Class<?>> isOwn = type -> !isForeign(type) || ModelClasses.isPartOf(type, host);
    Stream<Class<?>> near =
        declared == Object.class
            ? Stream.<Class<?>>iterate(objectClass, Objects::nonNull, Class::getSuperclass)
                .filter(isOwn)
                .flatMap(type -> ModelClasses.namedIn(type).stream())
            : ModelClasses.reachedFrom(List.of(host, objectClass)).stream();
    return new MessageKinds(
        Stream.concat(Stream.of(declared), near.filter(declared::isAssignableFrom))
            .flatMap(MessageKinds::withSubtypes)
            .filter(isOwn)
            .filter(type -> !Model.class.isAssignableFrom(type)));
  }

  /** The kinds of a field whose type is a sealed interface. */
  static MessageKinds permittedBy(Class<?> sealed) {
    return new MessageKinds(withSubtypes(sealed));
  }

  private static boolean isForeign(Class<?> type) {
    return JdkTypes.isJdk(type)
        || (Libraries.isRivals(type) && !type.getName().startsWith("org.rivalsim.examples."));
  }

  private static Stream<Class<?>> withSubtypes(Class<?> type) {
    return type.isSealed() && !type.isEnum()
        ? Stream.of(type.getPermittedSubclasses()).flatMap(MessageKinds::withSubtypes)
        : Stream.of(type);
  }

  /** The full name of a message's kind. */
  static String typeOf(Object message) {
    return message instanceof Enum<?> constant
        ? nameOf(constant.getDeclaringClass()) + "." + constant.name()
        : nameOf(message.getClass());
  }

  private static String nameOf(Class<?> type) {
    return type.getName().replace('$', '.');
  }

  /**
   * Makes a message that a replay would make again.
   *
   * @param type a kind's name, with as much before it as tells it from the others
   * @param fields null if there are none
   */
  public Object read(String object, String type, @Nullable JsonNode fields) {
    Object kind = find("'" + object + "'", type);
    Object message = MessageJson.read(kind, fields, shortName(typeOfKind(kind), 1));
    JsonNode recorded = MessageJson.fieldsOf(message);
    if (!recorded.equals(MessageJson.fieldsOf(MessageJson.read(kind, recorded, type)))) {
      throw new InputException(
          type + " cannot be replayed: its constructor changes values that it has made itself");
    }
    return message;
  }

  private static String typeOfKind(Object kind) {
    return kind instanceof Class<?> record ? nameOf(record) : typeOf(kind);
  }

  /** Returns a record's class or an enum's constant. */
  Object find(String receiver, String type) {
    int parts = type.split("\\.", -1).length;
    List<String> found = matching(name -> name.equals(type));
    found = found.isEmpty() ? matching(name -> shortName(name, parts).equals(type)) : found;
    found = found.isEmpty() ? matching(name -> Spelling.same(shortName(name, parts), type)) : found;
    if (found.size() == 1) {
      return Objects.requireNonNull(kinds.get(found.get(0)));
    } else if (found.size() > 1) {
      throw new InputException("'" + type + "' may mean " + String.join(" or ", found));
    } else if (kinds.isEmpty()) {
      throw new InputException(
          receiver + " takes no message from outside: it receives no record or enum of the model");
    }
    List<String> known = kinds.keySet().stream().map(name -> shortName(name, 1)).toList();
    throw new InputException(
        "%s takes no '%s'. %s".formatted(receiver, type, Spelling.suggest(type, known)));
  }

  private List<String> matching(Predicate<String> test) {
    return kinds.keySet().stream().filter(test).toList();
  }

  private static String shortName(String name, int parts) {
    List<String> all = List.of(name.split("\\.", -1));
    return String.join(".", all.subList(Math.max(0, all.size() - parts), all.size()));
  }
}
