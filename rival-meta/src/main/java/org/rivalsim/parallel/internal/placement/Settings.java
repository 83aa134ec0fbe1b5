package org.rivalsim.parallel.internal.placement;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Tuning;
import org.rivalsim.parallel.Hosting;
import org.rivalsim.parallel.ParallelEngine;
import org.rivalsim.parallel.Placement;
import org.rivalsim.parallel.Protocol;
import org.rivalsim.parallel.Selector;

/** What a {@link ParallelEngine} has been told. Only a fresh {@link #copy} is ever changed. */
public final class Settings {
  /** A change for the objects whose names match a glob. */
  public record Group(String glob, Tuning change) {}

  /** A change at a model time. */
  public record Retune(double time, Selector objects, Tuning change) {}

  private static volatile @Nullable Function<ParallelEngine, Settings> reader;

  public int workers = Runtime.getRuntime().availableProcessors();

  /** Whether the user has said how many. If not, the engine may use fewer. */
  public boolean workersNamed;

  public Hosting hosting = Hosting.AUTO;
  public Tuning sync = Tuning.unchanged();
  public final List<Group> groups = new ArrayList<>();
  public final List<Retune> retunes = new ArrayList<>();
  public final Map<String, Protocol.Factory> protocols = new HashMap<>();
  public @Nullable Placement placement;

  /** 0 for the default. */
  public long memoryBudget;

  /** Model time for each second of the clock; 0 to run flat out. */
  public double pace;

  /** Whether a paced run goes on when it has nothing left to do. */
  public boolean awaitsInput;

  /** Whether the run starts paused, and goes on only step by step. */
  public boolean stepped;

  public Duration patience = Duration.ofSeconds(10);
  public @Nullable ActorSystem<?> system;

  /** Called once by {@link ParallelEngine}, whose settings are no part of its API. */
  public static void readFrom(Function<ParallelEngine, Settings> access) {
    reader = access;
  }

  /** A copy of an engine's settings, for the engines that are built on it. */
  public static Settings of(ParallelEngine engine) {
    return Objects.requireNonNull(reader).apply(engine).copy();
  }

  public Settings copy() {
    Settings copy = new Settings();
    copy.workers = workers;
    copy.hosting = hosting;
    copy.workersNamed = workersNamed;
    copy.sync = sync;
    copy.groups.addAll(groups);
    copy.retunes.addAll(retunes);
    copy.protocols.putAll(protocols);
    copy.placement = placement;
    copy.memoryBudget = memoryBudget;
    copy.pace = pace;
    copy.awaitsInput = awaitsInput;
    copy.stepped = stepped;
    copy.patience = patience;
    copy.system = system;
    return copy;
  }
}
