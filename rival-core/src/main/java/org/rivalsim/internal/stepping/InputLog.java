package org.rivalsim.internal.stepping;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Payload;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.state.DeepCopy;
import org.rivalsim.internal.state.UncopyableException;
import org.rivalsim.internal.state.Values;

/**
 * The inputs that a run has taken. Those of one tick are handled in the order in which they came.
 */
public final class InputLog {
  private final ArrayList<Input> taken = new ArrayList<>();
  private final HashMap<Long, Integer> countByTick = new HashMap<>();

  /** Found again whenever lanes start, since the run may have been given a later end. */
  private transient boolean anyPastTheEnd;

  /** An input with the request that carries it. Neither shares anything with the sender. */
  public record Entry(Input input, Request request) {}

  /** Checks an input and gives it the next place at its tick. Only {@link #add} takes it. */
  public Entry prepare(Input input, Blueprint run) {
    return entry(input, countByTick.getOrDefault(arrivalOf(input, run), 0), run);
  }

  /**
   * Prepares those inputs that the log lacks, as at the start of a run or after a checkpoint.
   *
   * @param all every input of the run, in order; those at or past the end are left out
   */
  public List<Entry> missing(List<Input> all, Blueprint run) {
    Map<Long, Integer> counts = new HashMap<>();
    List<Entry> missing = new ArrayList<>();
    for (Input input : all) {
      long arrival = arrivalOf(input, run);
      int n = counts.merge(arrival, 1, Integer::sum) - 1;
      anyPastTheEnd |= arrival >= run.until();
      if (arrival < run.until() && n >= countByTick.getOrDefault(arrival, 0)) {
        missing.add(entry(input, n, run));
      }
    }
    return missing;
  }

  /** Whether {@link #missing} has left an input out, so that the run lasts until its end. */
  public boolean anyPastTheEnd() {
    return anyPastTheEnd;
  }

  public void add(Entry entry) {
    taken.add(entry.input);
    countByTick.merge(entry.request.arrival, 1, Integer::sum);
  }

  public List<Input> all() {
    return List.copyOf(taken);
  }

  public InputLog copy() {
    InputLog copy = new InputLog();
    copy.taken.addAll(taken);
    copy.countByTick.putAll(countByTick);
    copy.anyPastTheEnd = anyPastTheEnd;
    return copy;
  }

  private static long arrivalOf(Input input, Blueprint run) {
    if (!(input.time() >= 0)) {
      throw new InputException("an input needs a time of 0 or more, not " + input.time());
    }
    return run.ticks().of(input.time());
  }

  private static Entry entry(Input input, int n, Blueprint run) {
    Address<?> target = run.declared(input.object());
    long arrival = arrivalOf(input, run);
    if (arrival >= run.until()) {
      throw new InputException(
          "The message to '%s' would arrive at %s, but the run ends at %s"
              .formatted(target, run.ticks().text(arrival), run.ticks().text(run.until())));
    }
    Object message = input.message();
    Object carried = message;
    if (!Values.isValue(message, run.data().isConstant)) {
      message = copyOf(message, run);
      carried = new Payload.Parcel(copyOf(message, run));
    }
    return new Entry(
        new Input(input.time(), input.object(), message),
        new Request(target, arrival, 0, 0, arrival, Address.OUTSIDE, n, carried));
  }

  private static Object copyOf(Object message, Blueprint run) {
    try {
      return DeepCopy.of(message, run.data().isConstant);
    } catch (UncopyableException refused) {
      throw new InputException(
          "A " + message.getClass().getTypeName() + " cannot be sent in: " + refused.getMessage());
    }
  }
}
