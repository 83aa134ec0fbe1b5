package org.rivalsim.cluster.internal.codec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.rivalsim.internal.state.Slot;

/** The classes that a stream has named. Many small streams can share one that is stored apart. */
public final class ClassTable {
  final List<Class<?>> types = new ArrayList<>();
  final boolean apart;

  /** The fields in the stream, for those classes that have gained some since it was written. */
  final Map<Class<?>, List<Slot>> olderFields = new HashMap<>();

  /** An empty table for streams to share. */
  public ClassTable() {
    this(true);
  }

  ClassTable(boolean apart) {
    this.apart = apart;
  }

  /** A transient field of the model that the streams leave out, if there is one. */
  public Optional<String> omittedField() {
    return types.stream().map(type -> Layout.of(type).omitted).filter(Objects::nonNull).findFirst();
  }

  public byte[] toBytes(Codec codec) {
    return codec.write(
        out -> {
          out.number(types.size());
          for (Class<?> type : types) {
            out.type(type);
          }
        });
  }

  public static ClassTable of(byte[] bytes, Codec codec) {
    return codec.read(
        bytes,
        in -> {
          ClassTable table = new ClassTable();
          for (int left = in.count(); left > 0; left--) {
            table.types.add(in.type());
          }
          table.olderFields.putAll(in.classes.olderFields);
          return table;
        });
  }
}
