package org.rivalsim.cluster.internal.codec;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.Extras;
import org.rivalsim.internal.object.Format1;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Lambdas;
import org.rivalsim.internal.state.LibraryTables;
import org.rivalsim.internal.state.Modules;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;

/** Reads what an {@link Encoder} wrote. It makes instances of allowed classes only. */
public final class Decoder {
  private final Codec codec;
  private final JsonParser in;
  private final int streamLength;
  private final int maxDepth;
  final ClassTable classes;
  private final List<@Nullable Object> seen = new ArrayList<>();
  private final IdentityHashMap<Object, Object> originals = new IdentityHashMap<>(2);
  private final List<Runnable> laterSteps = new ArrayList<>();
  private final List<Runnable> lastSteps = new ArrayList<>();
  private final List<Object> libraryTables = new ArrayList<>();
  private final List<Object> libraryKeys = new ArrayList<>();
  private @Nullable Supplier<?> factory;
  private @Nullable Object asBuilt;
  private int backReferences;
  private int depth;

  Decoder(Codec codec, JsonParser in, ClassTable table, int streamLength, int maxDepth) {
    classes = table;
    this.codec = codec;
    this.in = in;
    this.streamLength = streamLength;
    this.maxDepth = maxDepth;
  }

  private Object readBuiltValue() throws IOException {
    long id = number();
    return originals.computeIfAbsent(
        Objects.requireNonNull(read()), copy -> codec.builtValues.original(id, copy));
  }

  public long number() throws IOException {
    in.nextToken();
    return in.getLongValue();
  }

  public int integer() throws IOException {
    in.nextToken();
    return in.getIntValue();
  }

  public byte[] bytes() throws IOException {
    in.nextToken();
    return in.getBinaryValue();
  }

  /** A number of elements, which the stream must be long enough to hold. */
  public int count() throws IOException {
    int count = integer();
    if (count < 0 || count > streamLength) {
      throw new IOException(count + " elements in " + streamLength + " bytes");
    }
    return count;
  }

  public <T> T value(Class<T> type) throws IOException {
    return value(type, null);
  }

  /** Reads a value, restoring the object that was written as built into one from the factory. */
  public <T> T value(Class<T> type, @Nullable Supplier<?> objectFactory) throws IOException {
    factory = objectFactory;
    seen.clear();
    laterSteps.clear();
    lastSteps.clear();
    libraryTables.clear();
    libraryKeys.clear();
    Object value = read();
    libraryKeys.forEach(LibraryTables::rehashKey);
    laterSteps.forEach(Runnable::run);
    LibraryTables.rehashIfNeeded(libraryTables);
    lastSteps.forEach(Runnable::run);
    if (!type.isInstance(value)) {
      throw new IOException("expected a " + type.getSimpleName());
    }
    return type.cast(value);
  }

  public Address<?> address() throws IOException {
    long id = number();
    if (id < codec.run().size()) {
      return codec.run().address((int) id);
    }
    long written = number();
    long birth = written < 0 ? number() : 0;
    long place = written < 0 ? ~written : written;
    return new Address<>(id, (int) place, text(), birth, (int) (place >>> 32) + Address.NO_BUCKET);
  }

  @Nullable Object read() throws IOException {
    if (++depth > maxDepth + 1) {
      throw new Codec.TooDeep();
    }
    try {
      Object value = read(Tag.of(integer()));
      depth--;
      return value;
    } catch (ReflectiveOperationException failed) {
      throw new CodecException(
          "a value that cannot be rebuilt: "
              + Objects.requireNonNullElse(failed.getCause(), failed),
          failed);
    }
  }

  private @Nullable Object read(Tag tag) throws IOException, ReflectiveOperationException {
    return switch (tag) {
      case NULL -> null;
      case SEEN -> readSeen();
      case STRING -> text();
      case INT -> Integer.valueOf(integer());
      case LONG -> Long.valueOf(number());
      case DOUBLE -> readAs(double.class);
      case ADDRESS -> address();
      case SHARED -> codec.run().shared(integer());
      case RUN -> codec.run();
      case FAILURE -> ((Thrown) Objects.requireNonNull(read())).rebuild();
      case ENUM -> readEnum();
      case CONSTANT -> readConstant();
      case AS_BUILT -> readAsBuilt();
      case SCALAR -> keep(reserve(), Scalars.form(type()).parse().apply(text()));
      case ARRAY -> readArray();
      case RECORD, OBJECT, BUILT, SUBCLASS -> readObject(tag);
      case LAMBDA -> readLambda();
      case JDK_OBJECT -> JdkFormat.readFields(reserve(), this);
      case ITERATOR -> JdkFormat.readIterator(reserve(), this);
      case BUILD_DATA -> codec.builtWithId(number());
      case BUILT_VALUE -> readBuiltValue();
      case MAP_NODE -> JdkFormat.entryOf((Map<?, ?>) Objects.requireNonNull(read()), read());
      case BACKING_MAP -> JdkFormat.backingMap(Objects.requireNonNull(read()));
      case SET_MARKER -> JdkFormat.SET_MARKER;
      case LOGGER -> keep(reserve(), Loggers.read(this, codec.allowed.model().getClassLoader()));
      case CLASS -> keep(reserve(), type());
      default -> ContainerFormat.read(tag, reserve(), this);
    };
  }

  private Object readSeen() throws IOException {
    backReferences++;
    Object earlier = seen.get(integer());
    if (earlier == null) {
      throw new CodecException("an unmodifiable collection that contains itself");
    }
    return earlier;
  }

  private Object readEnum() throws IOException, ReflectiveOperationException {
    Class<?> type = type();
    String name = text();
    for (Object constant : Objects.requireNonNullElse(type.getEnumConstants(), new Object[0])) {
      if (((Enum<?>) constant).name().equals(name)) {
        return constant;
      }
    }
    throw new NoSuchFieldException(type.getName() + "." + name);
  }

  private Object readConstant() throws IOException, ReflectiveOperationException {
    Field field = type().getDeclaredField(text());
    if (JdkTypes.isJdk(field.getDeclaringClass()) || !Layout.isConstant(field)) {
      throw new IOException(field + " is not a constant of the model");
    }
    Modules.setAccessible(field);
    return field.get(null);
  }

  /** Format 1 left a lambda's code to the object's factory. */
  private Object readAsBuilt() throws IOException {
    Object code = ContainerFormat.orderOrSelf(asBuilt);
    if (code == null) {
      throw new CodecException("a lambda that the object's factory no longer makes");
    }
    @Nullable Object[] captured = readAll(count());
    if (captured.length == 0) {
      return code;
    }
    Shape shape = Shape.of(code.getClass());
    Object lambda = shape.blank();
    for (int at = 0; at < captured.length; at++) {
      shape.fields.get(at).set(lambda, captured[at]);
    }
    return lambda;
  }

  private Object readArray() throws IOException {
    Class<?> element = type().getComponentType();
    if (element == null) {
      throw new IOException("expected an array");
    } else if (element == byte.class) {
      return keep(reserve(), bytes());
    }
    int length = count();
    Object array = keep(reserve(), Array.newInstance(element, length));
    for (int i = 0; i < length; i++) {
      Array.set(array, i, readAs(element));
    }
    return array;
  }

  /** No constructor runs: a record's may change its values, and those may be unfinished. */
  private Object readObject(Tag tag) throws IOException {
    Layout layout = layout(tag == Tag.BUILT ? Tag.OBJECT : tag);
    boolean built = tag == Tag.BUILT && factory != null;
    Object object =
        built ? layout.type.cast(Objects.requireNonNull(factory).get()) : layout.shape.blank();
    int number = reserve();
    keep(number, object);
    for (Slot slot : classes.olderFields.getOrDefault(layout.type, layout.fields)) {
      if (built) {
        asBuilt = slot.get(object);
      }
      slot.set(object, readAs(slot.type()));
    }
    if (tag == Tag.SUBCLASS) {
      Shape base = Shape.of(JdkTypes.baseOf(layout.type));
      Object inherited = Objects.requireNonNull(read());
      base.overwrite(object, inherited);
      finishLater(() -> base.overwrite(object, inherited));
    }
    if (layout.shape.isLibraryTable) {
      libraryTables.add(object);
    } else if (layout.shape.isLibraryKey) {
      libraryKeys.add(object);
      backReferences++; // So that a table with this key is checked at the end.
    }
    return object instanceof Format1.OldExtras old ? keep(number, old.migrate()) : object;
  }

  private Object readLambda() throws IOException {
    Shape shape =
        Shape.of(
            Lambdas.classOf(
                new Lambdas.Code(type(), type(), type(), text(), text(), text(), text())));
    Object lambda = keep(reserve(), shape.blank());
    for (Slot slot : shape.fields) {
      slot.set(lambda, read());
    }
    return lambda;
  }

  private @Nullable Object readAs(Class<?> declared) throws IOException {
    if (!declared.isPrimitive()) {
      return read();
    }
    in.nextToken();
    if (declared == int.class) {
      return in.getIntValue();
    } else if (declared == long.class) {
      return in.getLongValue();
    } else if (declared == double.class) {
      return in.getDoubleValue();
    } else if (declared == boolean.class) {
      return in.getIntValue() != 0;
    } else if (declared == float.class) {
      return (float) in.getDoubleValue();
    } else if (declared == char.class) {
      return (char) in.getIntValue();
    } else if (declared == short.class) {
      return in.getShortValue();
    }
    return in.getByteValue();
  }

  @Nullable Object[] readAll(int count) throws IOException {
    @Nullable Object[] values = new Object[count];
    for (int i = 0; i < count; i++) {
      values[i] = read();
    }
    return values;
  }

  Blueprint run() {
    return codec.run();
  }

  int backReferences() {
    return backReferences;
  }

  /** Does something once the whole value has been read, when no key is unfinished any more. */
  void finishLater(Runnable step) {
    laterSteps.add(step);
  }

  /** Does something once all containers are complete. */
  void finishLast(Runnable step) {
    lastSteps.add(step);
  }

  private Layout layout(Tag expected) throws IOException {
    Layout layout = Layout.of(type());
    if (layout.tag != expected || Modifier.isAbstract(layout.type.getModifiers())) {
      throw new CodecException("a " + layout.type.getName() + ", which is not on the allow-list");
    }
    return layout;
  }

  Class<?> type() throws IOException {
    if (in.nextToken() != JsonToken.VALUE_STRING) {
      return classes.types.get(in.getIntValue());
    }
    Class<?> named = codec.allowed.resolve(StoredNames.actual(in.getText()));
    int signature = integer();
    boolean replaced = named == Extras.class && Layout.of(named).fieldsUnder(signature) == null;
    Class<?> type = replaced ? Format1.OldExtras.class : named;
    List<Slot> written = Layout.of(type).fieldsUnder(signature);
    if (written == null) {
      throw new CodecException(
          "a " + named.getName() + " whose fields have changed since it was written");
    } else if (written != Layout.of(type).fields) {
      classes.olderFields.put(type, written);
    }
    classes.types.add(type);
    return type;
  }

  String text() throws IOException {
    return in.nextToken() == JsonToken.VALUE_STRING
        ? in.getText()
        : ByteBuffer.wrap(in.getBinaryValue()).asCharBuffer().toString();
  }

  private int reserve() {
    seen.add(null);
    return seen.size() - 1;
  }

  <T> T keep(int slot, T value) {
    seen.set(slot, value);
    return value;
  }
}
