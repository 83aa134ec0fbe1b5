package org.rivalsim;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.rivalsim.internal.state.Immutable;

/**
 * How an object is synchronised, or a change to that: what a tuning leaves unset stays as it was.
 * Naming another protocol also returns the windows to that protocol's own. Immutable.
 */
@Immutable
public final class Tuning {
  /** When the messages of undone requests are cancelled. */
  public enum Cancellation {
    /** At once. */
    AGGRESSIVE,
    /** Only if running again does not send them again. */
    LAZY
  }

  private static final double UNSET = Double.NaN;
  private static final Tuning UNCHANGED = new Tuning(null, UNSET, UNSET, UNSET, null, null);

  private final @Nullable String protocol;
  private final double risk;
  private final double aggressiveness;
  private final double step;
  private final @Nullable Cancellation cancellation;
  private final @Nullable String cluster;

  private Tuning(
      @Nullable String protocol,
      double risk,
      double aggressiveness,
      double step,
      @Nullable Cancellation cancellation,
      @Nullable String cluster) {
    this.protocol = protocol;
    this.risk = risk;
    this.aggressiveness = aggressiveness;
    this.step = step;
    this.cancellation = cancellation;
    this.cluster = cluster;
  }

  /** Sets nothing. */
  public static Tuning unchanged() {
    return UNCHANGED;
  }

  /** Each object tunes its own windows. This is the default. */
  public static Tuning adaptive() {
    return UNCHANGED.protocol("adaptive");
  }

  /** Conservative: only requests that are certain are handled. */
  public static Tuning chandyMisra() {
    return UNCHANGED.protocol("chandy-misra");
  }

  /** Optimistic, limited only by the memory budget. */
  public static Tuning timeWarp() {
    return UNCHANGED.protocol("time-warp");
  }

  /** Optimistic within fixed windows, in model units. */
  public static Tuning uds(double risk, double aggressiveness) {
    return UNCHANGED.protocol("uds").risk(risk).aggressiveness(aggressiveness);
  }

  /** Time Warp inside clusters, conservative between them. See {@link #cluster(String)}. */
  public static Tuning localTimeWarp() {
    return UNCHANGED.protocol("ltw");
  }

  /** All objects advance together, strip by strip. See {@link #step(double)}. */
  public static Tuning timeDriven() {
    return UNCHANGED.protocol("time-driven");
  }

  /** Sets the protocol by name: a built-in one, or one registered with the engine. */
  public Tuning protocol(String name) {
    String plain = name.strip().toLowerCase(Locale.ROOT);
    return new Tuning(plain, risk, aggressiveness, step, cancellation, cluster);
  }

  /** The protocol's name. */
  public Optional<String> protocol() {
    return Optional.ofNullable(protocol);
  }

  /** Sets how far past EGVT the object may send uncertain messages: 0 to infinity. */
  public Tuning risk(double window) {
    return new Tuning(
        protocol, checked("risk", window), aggressiveness, step, cancellation, cluster);
  }

  /** The send window. */
  public OptionalDouble risk() {
    return ifSet(risk);
  }

  /** Sets how far past EGVT the object may handle uncertain requests: 0 to infinity. */
  public Tuning aggressiveness(double window) {
    return new Tuning(
        protocol, risk, checked("aggressiveness", window), step, cancellation, cluster);
  }

  /** The receive window. Under Local Time Warp it is the ceiling on optimism. */
  public OptionalDouble aggressiveness() {
    return ifSet(aggressiveness);
  }

  /** Sets the width of a time-driven strip. The default is the model's lookahead. */
  public Tuning step(double width) {
    return new Tuning(
        protocol, risk, aggressiveness, checked("step", width), cancellation, cluster);
  }

  /** The width of a time-driven strip. */
  public OptionalDouble step() {
    return ifSet(step);
  }

  /** Sets when messages are cancelled. The default is aggressive. */
  public Tuning cancellation(Cancellation when) {
    return new Tuning(protocol, risk, aggressiveness, step, when, cluster);
  }

  /** When messages are cancelled. */
  public Optional<Cancellation> cancellation() {
    return Optional.ofNullable(cancellation);
  }

  /** Puts the object in a Local Time Warp cluster. Without a name, each worker forms one. */
  public Tuning cluster(String name) {
    if (name.isBlank()) {
      throw new InputException("a cluster needs a name");
    }
    return new Tuning(protocol, risk, aggressiveness, step, cancellation, name);
  }

  /** The Local Time Warp cluster. */
  public Optional<String> cluster() {
    return Optional.ofNullable(cluster);
  }

  /** This tuning with a change applied. */
  public Tuning then(Tuning change) {
    boolean swaps = change.protocol != null && !change.protocol.equals(protocol);
    Tuning kept = swaps ? UNCHANGED : this;
    return new Tuning(
        swaps ? change.protocol : protocol,
        change.risk().orElse(kept.risk),
        change.aggressiveness().orElse(kept.aggressiveness),
        change.step().orElse(kept.step),
        change.cancellation != null ? change.cancellation : cancellation,
        change.cluster != null ? change.cluster : kept.cluster);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tuning that
        && protocol().equals(that.protocol())
        && Double.compare(risk, that.risk) == 0
        && Double.compare(aggressiveness, that.aggressiveness) == 0
        && Double.compare(step, that.step) == 0
        && cancellation == that.cancellation
        && cluster().equals(that.cluster());
  }

  @Override
  public int hashCode() {
    int windows = 31 * Double.hashCode(risk) + Double.hashCode(aggressiveness);
    return 31 * (31 * protocol().hashCode() + cluster().hashCode()) + windows;
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("unchanged");
    protocol().ifPresent(text::add);
    risk().ifPresent(value -> text.add("risk " + value));
    aggressiveness().ifPresent(value -> text.add("aggressiveness " + value));
    step().ifPresent(value -> text.add("step " + value));
    cancellation().ifPresent(value -> text.add(value.name().toLowerCase(Locale.ROOT)));
    cluster().ifPresent(value -> text.add("cluster " + value));
    return text.toString();
  }

  private static OptionalDouble ifSet(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  private static double checked(String name, double value) {
    if (!(value >= 0)) {
      throw new InputException(name + " must be 0 or more, not " + value);
    }
    return value;
  }
}
