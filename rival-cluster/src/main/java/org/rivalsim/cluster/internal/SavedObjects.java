package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.ClassTable;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.codec.Decoder;
import org.rivalsim.cluster.internal.codec.Encoder;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Factories;
import org.rivalsim.internal.object.Format1;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.PastTheEnd;
import org.rivalsim.internal.object.StoredState;
import org.rivalsim.internal.state.Since;
import org.rivalsim.parallel.internal.lane.Resident;

/**
 * Some objects of a checkpoint, each with its pending requests. They can be dealt out to other
 * nodes without being read.
 *
 * @param classes the table that all of them share
 * @param earliest the first arrival among their requests
 * @param irreversible the name of one that must never be run twice, if there is one
 * @param caveats null unless the part has these in place of objects; it is then never stored
 */
@SuppressWarnings("ArrayRecordComponent") // Parts are never compared.
record SavedObjects(
    byte[] classes,
    List<One> objects,
    long earliest,
    @Nullable String irreversible,
    @Since(3) @Nullable Caveats caveats) {
  private static final int PART_BYTES = 1 << 20;

  /**
   * One object.
   *
   * @param place its {@link Address#bucket}, counted from 1 so that 0 is none
   */
  record One(int home, byte[] state, @Since(3) int place) {}

  /**
   * What a node has found in saving objects.
   *
   * @param refusal why they could not be saved; null if they could
   * @param lacksMessages see {@link PastTheEnd#isLost}
   */
  record Caveats(@Nullable String refusal, boolean lacksMessages, boolean builtFromEnd) {
    static final Caveats NONE = new Caveats(null, false, false);

    Caveats and(Caveats other) {
      return new Caveats(
          refusal != null ? refusal : other.refusal,
          lacksMessages || other.lacksMessages,
          builtFromEnd || other.builtFromEnd);
    }

    SavedObjects asPart() {
      return new SavedObjects(new byte[0], List.of(), Ticks.NEVER, null, this);
    }
  }

  /** Writes objects for a checkpoint, in parts of about a megabyte. */
  static void write(List<Resident> all, Codec codec, Consumer<SavedObjects> parts) {
    for (Iterator<Resident> rest = all.iterator(); rest.hasNext(); ) {
      parts.accept(firstPart(rest, false, codec));
    }
  }

  /**
   * Writes the next objects, up to about a megabyte.
   *
   * @param moving whether they go to another node, for which they must have no {@link #obstacle}
   */
  static SavedObjects firstPart(Iterator<Resident> rest, boolean moving, Codec codec) {
    ClassTable classes = new ClassTable();
    List<One> objects = new ArrayList<>();
    long earliest = Ticks.NEVER;
    String irreversible = null;
    for (long size = 0; size < PART_BYTES && rest.hasNext(); ) {
      Resident saved = rest.next();
      Address<?> address = saved.state().address();
      byte[] bytes;
      try {
        bytes = bytesOf(saved, moving, classes, codec);
      } catch (CodecException refused) {
        throw new SimulationException(
            "Object '%s' cannot be put in a checkpoint: %s"
                .formatted(address.name(), refused.getMessage()));
      }
      size += bytes.length;
      objects.add(new One(address.home, bytes, address.bucket() - Address.NO_BUCKET));
      for (Request request : saved.pending()) {
        earliest = Math.min(earliest, request.arrival);
      }
      irreversible = saved.state().isIrreversible() ? address.name() : irreversible;
    }
    return new SavedObjects(classes.toBytes(codec), objects, earliest, irreversible, null);
  }

  /** Whether a value can be written, with all its fields. */
  static boolean travelsWhole(Object value, Codec codec) {
    ClassTable classes = new ClassTable();
    try {
      Exchange.requireRoomFor(
          codec.write(classes, out -> out.value(value)).length + 2L * PART_BYTES);
      return classes.omittedField().isEmpty();
    } catch (CodecException refused) {
      return false;
    }
  }

  /**
   * Why an object has to stay on its node, if it has. Unasked, only what loses nothing may move.
   */
  static Optional<String> obstacle(Resident resident, boolean asked, Codec codec) {
    boolean irreversible = resident.state().isIrreversible();
    if (irreversible && !asked) {
      return Optional.of("it is irreversible");
    }
    ClassTable classes = new ClassTable();
    try {
      int bytes = bytesOf(resident, true, classes, codec).length;
      Exchange.requireRoomFor(bytes + 2L * PART_BYTES);
    } catch (CodecException refused) {
      return Optional.of(String.valueOf(refused.getMessage()));
    }
    return classes
        .omittedField()
        .filter(field -> irreversible || !asked)
        .map(field -> "its transient field " + field + " would be lost");
  }

  /** An irreversible object moves without its factory, which might repeat some I/O. */
  private static byte[] bytesOf(Resident saved, boolean moving, ClassTable classes, Codec codec) {
    ObjectState state = saved.state();
    boolean fromFactory = state.address().isDeclared() && !(moving && state.isIrreversible());
    Codec.Writing writing =
        out -> {
          out.value(state, fromFactory ? state.object() : null);
          out.number(saved.pending().size());
          for (Request request : saved.pending()) {
            writeRequest(request, out);
          }
        };
    try {
      return StoredState.write(state, () -> codec.write(classes, writing));
    } catch (CodecException refused) {
      if (!PastTheEnd.drop(state)) {
        throw refused;
      }
      return bytesOf(saved, moving, classes, codec); // The run at hand needs no such message.
    }
  }

  private static void writeRequest(Request request, Encoder out) throws IOException {
    out.number(request.sendTime);
    out.address(request.target);
    out.number(request.arrival - request.sendTime);
    out.number(request.depth);
    out.number(request.priority);
    out.address(request.sender);
    out.number(request.n);
    out.value(request.message);
  }

  private static Request readRequest(Decoder in) throws IOException {
    long sent = in.number();
    return new Request(
        in.address(),
        sent + in.number(),
        in.integer(),
        in.integer(),
        sent,
        in.address(),
        in.integer(),
        in.value(Object.class));
  }

  /** The objects of each node that has any. */
  Map<Integer, SavedObjects> byNode(Assignment next) {
    Map<Integer, SavedObjects> shares = new TreeMap<>();
    objects.stream()
        .collect(
            Collectors.groupingBy(
                one -> next.nodeOf(next.table().unitOf(one.home, one.place + Address.NO_BUCKET))))
        .forEach(
            (node, own) ->
                shares.put(node, new SavedObjects(classes, own, earliest, irreversible, null)));
    return shares;
  }

  List<Resident> restore(Factories factories, Codec codec) {
    try {
      ClassTable table = ClassTable.of(classes, codec);
      return objects.stream()
          .map(one -> codec.read(table, one.state, in -> restore(one.home, factories, in)))
          .toList();
    } catch (CodecException unreadable) {
      throw new InputException("The checkpoint holds " + unreadable.getMessage());
    }
  }

  private static Resident restore(int home, Factories factories, Decoder in) throws IOException {
    ObjectState state = in.value(ObjectState.class, () -> factories.remake(home));
    List<Request> pending = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      Request request = Format1.migrate(readRequest(in), state);
      if (request != null) {
        pending.add(request);
      }
    }
    StoredState.afterReading(state);
    return new Resident(state, pending);
  }
}
