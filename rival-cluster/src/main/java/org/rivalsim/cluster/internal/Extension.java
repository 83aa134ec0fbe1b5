package org.rivalsim.cluster.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.rivalsim.cluster.internal.codec.Codec;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.PastTheEnd;
import org.rivalsim.internal.output.Remainder;
import org.rivalsim.internal.output.StatisticsReplay;
import org.rivalsim.internal.stats.ValueReplay;
import org.rivalsim.parallel.internal.lane.Resident;

/**
 * What the objects of a checkpoint lack for a later end, or one node's part of it.
 *
 * @param messages those that were sent past the earlier end, and arrive before the later one
 * @param statistics as they stand under the later end, but for the values that objects still hold
 */
record Extension(List<Remainder.Message> messages, List<StatisticsReplay.Share> statistics) {
  private static final int MESSAGES_A_PART = 1024;
  private static final int OBJECTS_A_PART = 128;

  /** Gives each node its parts: at least one, which tells it that the end has moved. */
  void deal(int nodes, Assignment next, Codec codec, BiConsumer<Integer, byte[]> send) {
    var mail =
        messages.stream()
            .collect(Collectors.groupingBy(one -> next.nodeOf(next.table().unitOf(one.target()))));
    for (int node = 0; node < nodes; node++) {
      int to = node;
      // The log does not say in which bucket a created object is, so every node gets its values.
      var shares =
          statistics.stream()
              .filter(one -> one.object() != one.home() || next.nodeOf(one.home()) == to)
              .toList();
      for (int number = 0; ; number++) {
        var part =
            new Extension(
                slice(mail.getOrDefault(node, List.of()), number, MESSAGES_A_PART),
                slice(shares, number, OBJECTS_A_PART));
        if (number > 0 && part.messages.isEmpty() && part.statistics.isEmpty()) {
          break;
        }
        send.accept(node, codec.encode(part));
      }
    }
  }

  /** A node's objects under its run's end, with those that a message is yet to bring to life. */
  static List<Resident> apply(List<Extension> parts, List<Resident> saved, Blueprint run) {
    if (parts.isEmpty()) {
      return saved;
    }
    Map<Long, ValueReplay> values = new HashMap<>();
    parts.forEach(part -> part.statistics.forEach(one -> values.put(one.object(), one.values())));
    Map<Address<?>, Resident> objects = new LinkedHashMap<>();
    for (Resident one : saved) {
      long id = one.state().address().id;
      List<Request> pending = new ArrayList<>(one.pending());
      pending.addAll(PastTheEnd.extend(one.state(), values.get(id)));
      objects.put(one.state().address(), new Resident(one.state(), pending));
    }
    for (Extension part : parts) {
      for (Remainder.Message message : part.messages) {
        objects
            .computeIfAbsent(
                message.target(),
                target -> new Resident(new ObjectState(run, target), new ArrayList<>()))
            .pending()
            .add(message.request());
      }
    }
    return List.copyOf(objects.values());
  }

  private static <T> List<T> slice(List<T> all, int number, int size) {
    int from = Math.min(all.size(), number * size);
    return List.copyOf(all.subList(from, Math.min(all.size(), from + size)));
  }
}
