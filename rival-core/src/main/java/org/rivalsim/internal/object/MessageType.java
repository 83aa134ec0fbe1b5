package org.rivalsim.internal.object;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;

/** The type of message that a class of simulation objects declares. */
public final class MessageType {
  private MessageType() {}

  /**
   * What stands for {@code M} in {@code SimulationObject<M>}; a variable if the class is generic.
   */
  public static Type of(Class<?> objectClass) {
    Map<Type, Type> arguments = new HashMap<>();
    for (Class<?> at = objectClass; at != SimulationObject.class; at = at.getSuperclass()) {
      if (at.getGenericSuperclass() instanceof ParameterizedType parent) {
        Type[] given = parent.getActualTypeArguments();
        for (int index = 0; index < given.length; index++) {
          arguments.put(
              at.getSuperclass().getTypeParameters()[index],
              arguments.getOrDefault(given[index], given[index]));
        }
      }
    }
    return arguments.getOrDefault(SimulationObject.class.getTypeParameters()[0], Object.class);
  }

  /** Why an object cannot receive an input, if it cannot. One that has ended drops anything. */
  public static Optional<String> obstacle(ObjectState receiver, Request input) {
    Object message =
        input.message instanceof Payload.Parcel parcel ? parcel.content : input.message;
    return receiver.object == null
        ? Optional.empty()
        : obstacle(receiver.address().name(), receiver.object.getClass(), message);
  }

  /** Why an object of this class cannot receive a message from outside, if it cannot. */
  public static Optional<String> obstacle(String name, Class<?> objectClass, Object message) {
    Class<?> taken = erased(objectClass);
    return taken.isInstance(message)
        ? Optional.empty()
        : Optional.of(
            "'%s' receives a %s, not a %s"
                .formatted(name, taken.getTypeName(), message.getClass().getTypeName()));
  }

  /** The class of which all its messages are instances. */
  public static Class<?> erased(Class<?> objectClass) {
    Type type = of(objectClass);
    while (type instanceof TypeVariable<?> variable) {
      type = variable.getBounds()[0];
    }
    type = type instanceof ParameterizedType generic ? generic.getRawType() : type;
    return type instanceof Class<?> plain ? plain : Object[].class;
  }
}
