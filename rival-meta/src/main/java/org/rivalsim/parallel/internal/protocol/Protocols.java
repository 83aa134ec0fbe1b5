package org.rivalsim.parallel.internal.protocol;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.rivalsim.InputException;
import org.rivalsim.Tuning;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.parallel.Protocol;

/** Gives tunings their meaning: how a change applies, and which protocol results. Immutable. */
public final class Protocols implements Protocol.Scale {
  public static final String LTW = "ltw";
  public static final String CHANDY_MISRA = "chandy-misra";
  private static final String ADAPTIVE = "adaptive";
  private static final String TIME_DRIVEN = "time-driven";

  private static final Map<String, Definition> BUILT_IN = new LinkedHashMap<>();

  static {
    BUILT_IN.put(ADAPTIVE, new Adaptive());
    BUILT_IN.put(CHANDY_MISRA, ChandyMisra.INSTANCE);
    BUILT_IN.put("time-warp", new TimeWarp());
    BUILT_IN.put(Uds.NAME, new Uds());
    BUILT_IN.put(LTW, new LocalTimeWarp());
    BUILT_IN.put(TIME_DRIVEN, TimeDriven.DEFINITION);
  }

  private record Custom(Protocol.Factory factory) implements Definition {
    @Override
    public Protocol create(Tuning tuning, Protocols scale) {
      return factory.create(tuning, scale);
    }

    @Override
    public boolean isShareable() {
      return false;
    }

    @Override
    public boolean takesStep() {
      return true;
    }
  }

  private final Map<String, Definition> known = new TreeMap<>(BUILT_IN);
  private final Ticks ticks;
  private final long lookahead;

  public Protocols(Map<String, Protocol.Factory> custom, Ticks ticks, long lookahead) {
    custom.forEach(
        (name, factory) -> {
          if (known.put(name, new Custom(factory)) != null) {
            throw new InputException(
                "'" + name + "' is a built-in protocol: give yours another name");
          }
        });
    this.ticks = ticks;
    this.lookahead = lookahead;
  }

  public static List<String> builtIn() {
    return List.copyOf(BUILT_IN.keySet());
  }

  /** Refuses a change that makes no sense for any object. */
  public void check(Tuning change) {
    String name = implied(change).protocol().orElse(Uds.NAME);
    Definition definition = known.get(name);
    if (definition == null) {
      throw new InputException(
          "unknown protocol '" + name + "': use " + String.join(", ", known.keySet()));
    }
    boolean windows = change.risk().orElse(0) > 0 || change.aggressiveness().orElse(0) > 0;
    if (windows && !definition.takesWindows()) {
      throw new InputException(name + " has no risk or aggressiveness: use uds to set them");
    }
    if (change.cluster().isPresent() && !name.equals(LTW)) {
      throw new InputException("a cluster needs the protocol ltw, not " + name);
    }
    if (change.step().isPresent() && !definition.takesStep()) {
      throw new InputException("a step needs the protocol time-driven, not " + name);
    }
  }

  /** The change, with the protocol that its cluster or step implies. */
  public static Tuning implied(Tuning change) {
    if (change.protocol().isPresent()) {
      return change;
    }
    if (change.cluster().isPresent()) {
      return change.protocol(LTW);
    }
    return change.step().isPresent() ? change.protocol(TIME_DRIVEN) : change;
  }

  /** Applies a change. Setting only a window turns a protocol that fixes its own into uds. */
  public Tuning apply(Tuning base, Tuning given) {
    Tuning change = implied(given);
    boolean windowsOnly =
        change.protocol().isEmpty()
            && (change.risk().isPresent() || change.aggressiveness().isPresent());
    return (windowsOnly ? definitionOf(base).withOwnWindows(base) : base).then(change);
  }

  /** Whether an object with this tuning would speculate from the start. */
  public boolean speculates(Tuning tuning) {
    return definitionOf(tuning).create(tuning, this).aggressiveness() > 0;
  }

  Definition definitionOf(Tuning tuning) {
    return Objects.requireNonNull(known.get(tuning.protocol().orElse(ADAPTIVE)));
  }

  @Override
  public long ticks(double span) {
    return ticks.of(span);
  }

  @Override
  public long lookahead() {
    return lookahead;
  }

  long window(OptionalDouble span) {
    return span.isPresent() ? ticks.of(span.getAsDouble()) : Protocol.UNLIMITED;
  }
}
