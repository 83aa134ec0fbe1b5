package org.rivalsim.cluster.internal.codec;

import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rivalsim.internal.object.MessageType;
import org.rivalsim.internal.state.JdkTypes;

/** Finds, from declared types alone, the messages that could never be sent to another node. */
public final class MessageTypes {
  private final AllowList allowed;
  private final Set<Type> visited = new HashSet<>();
  private boolean omitsFields;

  public MessageTypes(AllowList allowed) {
    this.allowed = allowed;
  }

  /** Why the messages of this class of simulation object cannot travel; empty if they may. */
  public Optional<String> obstacle(Class<?> objectClass) {
    return obstacle(MessageType.of(objectClass), "its message");
  }

  /** Whether they may travel, and have no transient field that would be lost on the way. */
  public boolean travelWhole(Class<?> objectClass) {
    return obstacle(objectClass).isEmpty() && !omitsFields;
  }

  private Optional<String> obstacle(Type type, String place) {
    if (!visited.add(type)) {
      return Optional.empty();
    } else if (type instanceof Class<?> plain) {
      return obstacleInClass(plain, place);
    } else if (type instanceof ParameterizedType generic
        && generic.getRawType() instanceof Class<?> raw) {
      Stream<Type> elements =
          JdkTypes.isJdk(raw) ? Stream.of(generic.getActualTypeArguments()) : Stream.empty();
      return first(Stream.concat(Stream.of(raw), elements).map(part -> obstacle(part, place)));
    }
    return Optional.empty();
  }

  private Optional<String> obstacleInClass(Class<?> type, String place) {
    if (type.isArray()) {
      return obstacle(type.getComponentType(), place);
    } else if (type.isPrimitive()
        || type.isEnum()
        || Set.of(String.class, Integer.class, Long.class, Double.class).contains(type)) {
      return Optional.empty();
    } else if (type.isSealed() && !JdkTypes.isJdk(type)) {
      return first(
          Stream.of(type.getPermittedSubclasses()).map(subtype -> obstacle(subtype, place)));
    }
    Optional<String> refused = Optional.of(place + " is a " + type.getName());
    if (Modifier.isAbstract(type.getModifiers())) {
      return JdkTypes.isJdk(type) && AutoCloseable.class.isAssignableFrom(type)
          ? refused
          : Optional.empty();
    }
    Layout layout = Layout.of(type);
    omitsFields |= layout.omitted != null;
    if (layout.tag == null) {
      return refused;
    }
    try {
      allowed.resolve(type.getName());
    } catch (CodecException foreign) {
      return Optional.of(place + " is " + foreign.getMessage());
    }
    return first(
        layout.fields.stream()
            .filter(slot -> !slot.isOuterInstance())
            .map(
                slot ->
                    obstacle(
                        slot.field.getGenericType(),
                        "field " + slot.name() + " of message " + type.getSimpleName())));
  }

  private static Optional<String> first(Stream<Optional<String>> obstacles) {
    return obstacles.flatMap(Optional::stream).findFirst();
  }
}
