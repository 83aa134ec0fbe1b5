package org.rivalsim.cluster.internal.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.SimulationException;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.SharedData;
import org.rivalsim.internal.state.JdkTypes;
import org.rivalsim.internal.state.Lambdas;
import org.rivalsim.internal.state.LibraryTables;
import org.rivalsim.internal.state.Shape;
import org.rivalsim.internal.state.Slot;

/** Writes one stream for a {@link Decoder}. Each class is named once in it. */
public final class Encoder {
  private final Codec codec;
  private final JsonGenerator out;
  private final int maxDepth;
  private final ClassTable classes;
  private final ArrayList<Field> path = new ArrayList<>();
  private IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>(4);
  private @Nullable Object built;
  private @Nullable Object root;
  private @Nullable Owners owners;
  private final Set<Object> unfinished = Collections.newSetFromMap(new IdentityHashMap<>(4));

  // Whether the value at hand is a field of a JDK view, or of a table written node by node.
  private boolean inView;
  private boolean inIrregularTable;

  private int depth;

  Encoder(Codec codec, JsonGenerator out, ClassTable classes, int maxDepth) {
    this.classes = classes;
    this.codec = codec;
    this.out = out;
    this.maxDepth = maxDepth;
  }

  public void number(long value) throws IOException {
    out.writeNumber(value);
  }

  public void bytes(byte[] value) throws IOException {
    out.writeBinary(value);
  }

  /** Writes a value and all that it refers to. It shares nothing with earlier ones. */
  public void value(@Nullable Object value) throws IOException {
    value(value, null);
  }

  /**
   * Writes a value that holds an object which the reader will have from its factory, which also
   * fills its transient fields.
   */
  public void value(@Nullable Object value, @Nullable Object fromFactory) throws IOException {
    built = fromFactory;
    root = value;
    owners = null;
    if (seen.size() > 8) {
      seen = new IdentityHashMap<>(4);
    } else {
      seen.clear();
    }
    write(value);
  }

  public void address(Address<?> address) throws IOException {
    out.writeNumber(address.id);
    if (!address.isDeclared()) {
      // Format 1 has the home as it is, and no birth. Format 2 has no bucket.
      out.writeNumber(~((long) (address.bucket() - Address.NO_BUCKET) << 32 | address.home));
      out.writeNumber(address.birth);
      text(address.name());
    }
  }

  void write(@Nullable Object value) throws IOException {
    Long id =
        value == null || value instanceof Number || value instanceof Enum
            ? null
            : codec.builtValues.idOf(value);
    if (id != null) {
      tag(Tag.BUILT_VALUE);
      out.writeNumber(id);
    }
    if (value == null) {
      tag(Tag.NULL);
    } else if (value instanceof String text) {
      tag(Tag.STRING);
      text(text);
    } else if (value instanceof Integer || value instanceof Long) {
      tag(value instanceof Long ? Tag.LONG : Tag.INT);
      out.writeNumber(((Number) value).longValue());
    } else if (value instanceof Double number) {
      tag(Tag.DOUBLE);
      out.writeNumber(number.doubleValue());
    } else if (value instanceof Address<?> address) {
      tag(Tag.ADDRESS);
      address(address);
    } else if (value instanceof SharedData<?> shared) {
      tag(Tag.SHARED);
      out.writeNumber(shared.index);
    } else if (value instanceof SimulationException failure) {
      tag(Tag.FAILURE);
      write(Thrown.of(failure));
    } else if (value instanceof Blueprint) {
      tag(Tag.RUN);
    } else if (value instanceof Enum<?> constant) {
      tag(Tag.ENUM);
      type(constant.getDeclaringClass());
      out.writeString(constant.name());
    } else {
      if (++depth > maxDepth) {
        throw new Codec.TooDeep();
      }
      writeObject(value, Layout.of(value.getClass()));
      depth--;
    }
  }

  private void writeObject(Object value, Layout layout) throws IOException {
    Integer earlier = seen.get(value);
    if (earlier != null) {
      tag(Tag.SEEN);
      out.writeNumber(earlier);
    } else if (!wroteByName(value, layout) && !wroteAsPart(value, layout)) {
      seen.put(value, seen.size());
      writeContents(value, layout);
    }
  }

  /** What every node has for itself. */
  private boolean wroteByName(Object value, Layout layout) throws IOException {
    Field constant = layout.tag == Tag.LOGGER ? null : constantHolding(value, layout);
    Long id = constant != null || layout.shape.isValue ? null : codec.idInBuild(value);
    if (constant != null) {
      tag(Tag.CONSTANT);
      type(constant.getDeclaringClass());
      out.writeString(constant.getName());
    } else if (id != null) {
      tag(Tag.BUILD_DATA);
      out.writeNumber(id);
    } else if (value == JdkFormat.SET_MARKER) {
      tag(Tag.SET_MARKER);
    } else {
      return false;
    }
    return true;
  }

  /** An entry or a set's map that something refers to must be the one inside its collection. */
  private boolean wroteAsPart(Object value, Layout layout) throws IOException {
    boolean entry = layout.tag == Tag.MAP_NODE;
    if (inIrregularTable
        || !(entry || (inView && (value instanceof HashMap || value instanceof TreeMap)))) {
      return false;
    }
    owners = owners != null ? owners : new Owners(root);
    Object owner = owners.of(value);
    if (owner == null) {
      if (entry) {
        write(new AbstractMap.SimpleEntry<>((Map.Entry<?, ?>) value));
      }
      return entry;
    } else if (entry && unfinished.contains(owner)) {
      throw refusal("an entry of a map, inside that map");
    }
    tag(entry ? Tag.MAP_NODE : Tag.BACKING_MAP);
    write(owner);
    if (entry) {
      write(((Map.Entry<?, ?>) value).getKey());
    }
    return true;
  }

  private void writeContents(Object value, Layout layout) throws IOException {
    Tag tag = layout.tag;
    if (tag == null) {
      throw refusal("a " + value.getClass().getTypeName());
    }
    if (layout.shape.isLibraryTable) {
      Optional<String> obstacle = LibraryTables.obstacleToStoring(value);
      if (obstacle.isPresent()) {
        throw refusal(obstacle.get());
      }
    }
    boolean irregular = tag == Tag.MAP_NODE || !ContainerFormat.isRegular(tag, value);
    boolean wasIrregular = inIrregularTable;
    boolean wasView = inView;
    inIrregularTable = (irregular && tag != Tag.TREE_SET) || (wasIrregular && tag == Tag.ARRAY);
    tag = irregular ? Tag.JDK_OBJECT : ContainerFormat.exact(tag, value);
    inView = tag == Tag.JDK_OBJECT || tag == Tag.ITERATOR;
    tag(value == built ? Tag.BUILT : tag);
    switch (tag) {
      case SCALAR -> {
        Class<?> family = Objects.requireNonNull(Scalars.family(layout.type));
        type(family);
        text(Scalars.form(family).print().apply(value));
      }
      case ARRAY -> writeArray(value);
      case RECORD, OBJECT -> writeFields(value, layout);
      case SUBCLASS -> writeSubclass(value, layout);
      case LAMBDA -> writeLambda(value);
      case JDK_OBJECT -> JdkFormat.writeFields(value, layout.shape, this);
      case ITERATOR -> JdkFormat.writeIterator(value, layout.shape, this);
      case LOGGER -> Loggers.write(value, this);
      case CLASS -> type((Class<?>) value);
      default -> writeContainer(tag, value);
    }
    inIrregularTable = wasIrregular;
    inView = wasView;
  }

  private void writeContainer(Tag tag, Object container) throws IOException {
    boolean map = container instanceof Map && unfinished.add(container);
    ContainerFormat.write(tag, container, this);
    if (map) {
      unfinished.remove(container);
    }
  }

  /** The model's own fields, then an instance of the JDK's class that has all the others. */
  private void writeSubclass(Object value, Layout layout) throws IOException {
    writeFields(value, layout);
    Shape base = Shape.of(JdkTypes.baseOf(layout.type));
    Object inherited = base.blank();
    base.overwrite(inherited, value);
    base.clearCaches(inherited);
    write(inherited);
  }

  private void writeLambda(Object lambda) throws IOException {
    Lambdas.Code code = Lambdas.codeOf(lambda.getClass()).orElseThrow();
    type(code.host());
    type(code.functionalInterface());
    type(code.owner());
    text(code.name());
    text(code.descriptor());
    text(code.captured());
    text(code.boxes());
    for (Object captured : Lambdas.capturedBy(lambda)) {
      write(captured);
    }
  }

  /** Constants keep their identity, so that a model may compare with ==. */
  private @Nullable Field constantHolding(Object value, Layout layout) {
    Field constant = layout.constantHolding(value);
    if (layout.tag == null || layout.tag == Tag.LAMBDA || layout.type == Object.class) {
      for (int i = path.size() - 1; i >= 0 && constant == null; i--) {
        constant = Layout.of(path.get(i).getDeclaringClass()).constantHolding(value);
      }
      return constant != null ? constant : Layout.of(codec.allowed.model()).constantHolding(value);
    }
    return constant;
  }

  private void writeFields(Object value, Layout layout) throws IOException {
    type(layout.type);
    for (Slot slot : layout.fields) {
      path.add(slot.field);
      writeAs(slot.type(), slot.get(value));
      path.remove(path.size() - 1);
    }
  }

  private void writeArray(Object array) throws IOException {
    type(array.getClass());
    if (array instanceof byte[] bytes) {
      out.writeBinary(bytes);
      return;
    }
    Class<?> element = array.getClass().getComponentType();
    int length = Array.getLength(array);
    out.writeNumber(length);
    for (int i = 0; i < length; i++) {
      writeAs(element, Array.get(array, i));
    }
  }

  private void writeAs(Class<?> declared, @Nullable Object value) throws IOException {
    if (!declared.isPrimitive() || value == null) {
      write(value);
    } else if (value instanceof Boolean flag) {
      out.writeNumber(flag ? 1 : 0);
    } else if (value instanceof Character letter) {
      out.writeNumber((int) letter);
    } else if (declared == double.class || declared == float.class) {
      out.writeNumber(((Number) value).doubleValue());
    } else {
      out.writeNumber(((Number) value).longValue());
    }
  }

  /** UTF-8 cannot hold half a surrogate pair, so text with surrogates goes as UTF-16 units. */
  void text(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        ByteBuffer units = ByteBuffer.allocate(2 * text.length());
        units.asCharBuffer().put(text);
        out.writeBinary(Arrays.copyOf(units.array(), units.capacity()));
        return;
      }
    }
    out.writeString(text);
  }

  void type(Class<?> type) throws IOException {
    int known = classes.types.indexOf(type);
    if (known >= 0) {
      out.writeNumber(known);
      return;
    }
    try {
      codec.allowed.resolve(type.getName());
    } catch (CodecException refused) {
      throw refusal(String.valueOf(refused.getMessage()));
    }
    classes.types.add(type);
    if (classes.apart) {
      out.writeNumber(classes.types.size() - 1);
      return;
    }
    out.writeString(StoredNames.of(type));
    out.writeNumber(Layout.of(type).signature);
  }

  private void tag(Tag tag) throws IOException {
    out.writeNumber(tag.code);
  }

  private CodecException refusal(String what) {
    String names =
        path.stream()
            .filter(
                field -> !field.getDeclaringClass().getName().startsWith("org.rivalsim.internal."))
            .limit(12)
            .map(Field::getName)
            .collect(Collectors.joining("."));
    return new CodecException((names.isEmpty() ? "it is " : "field " + names + " holds ") + what);
  }
}
