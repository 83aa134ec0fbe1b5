package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.internal.codec.ClassTable;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.cluster.internal.codec.CodecException;
import org.rivalsim.cluster.internal.codec.Decoder;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Factories;
import org.rivalsim.internal.object.Format1;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.PastTheEnd;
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

  record One(int home, byte[] state) {}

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
    write(all, codec, false, parts);
  }

  /** The same for a move to another node, for which they must have no {@link #obstacle}. */
  static void writeToMove(List<Resident> all, Codec codec, Consumer<SavedObjects> parts) {
    write(all, codec, true, parts);
  }

  private static void write(
      List<Resident> all, Codec codec, boolean moving, Consumer<SavedObjects> parts) {
    for (Iterator<Resident> rest = all.iterator(); rest.hasNext(); ) {
      ClassTable classes = new ClassTable();
      List<One> objects = new ArrayList<>();
      long earliest = Ticks.NEVER;
      String irreversible = null;
      for (long size = 0; size < PART_BYTES && rest.hasNext(); ) {
        Resident saved = rest.next();
        ObjectState state = saved.state();
        byte[] bytes;
        try {
          bytes = bytesOf(saved, moving, classes, codec);
        } catch (CodecException refused) {
          throw new SimulationException(
              "Object '%s' cannot be put in a checkpoint: %s"
                  .formatted(state.address().name(), refused.getMessage()));
        }
        size += bytes.length;
        objects.add(new One(state.address().home, bytes));
        for (Request request : saved.pending()) {
          earliest = Math.min(earliest, request.arrival);
        }
        irreversible = state.isIrreversible() ? state.address().name() : irreversible;
      }
      parts.accept(new SavedObjects(classes.toBytes(codec), objects, earliest, irreversible, null));
    }
  }

  /**
   * Why an object has to stay on its node, if it has. Unasked, only what loses nothing may move.
   *
   * @param size hears how many bytes it takes
   */
  static Optional<String> obstacle(
      Resident resident, boolean asked, Codec codec, IntConsumer size) {
    boolean irreversible = resident.state().isIrreversible();
    if (irreversible && !asked) {
      return Optional.of("it is irreversible");
    }
    ClassTable classes = new ClassTable();
    try {
      int bytes = bytesOf(resident, true, classes, codec).length;
      Exchange.requireRoomFor(bytes + 2L * PART_BYTES);
      size.accept(bytes);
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
            Signals.writeRequest(request, out);
          }
        };
    try {
      return state.whileStorable(() -> codec.write(classes, writing));
    } catch (CodecException refused) {
      if (!PastTheEnd.drop(state)) {
        throw refused;
      }
      return bytesOf(saved, moving, classes, codec); // The run at hand needs no such message.
    }
  }

  /** The objects of each node that has any. */
  Map<Integer, SavedObjects> byNode(IntUnaryOperator nodeOfHome) {
    Map<Integer, SavedObjects> shares = new TreeMap<>();
    objects.stream()
        .collect(Collectors.groupingBy(one -> nodeOfHome.applyAsInt(one.home)))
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
      Request request = Format1.migrate(Signals.readRequest(in), state);
      if (request != null) {
        pending.add(request);
      }
    }
    state.afterReading();
    return new Resident(state, pending);
  }
}
