package org.rivalsim.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.RandomStream;
import org.rivalsim.Ref;
import org.rivalsim.Shared;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationException;
import org.rivalsim.SimulationObject;
import org.rivalsim.World;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.event.Inputs;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.object.Extras;
import org.rivalsim.internal.state.StableHash;
import org.slf4j.LoggerFactory;

/** Collects and checks what a model declares. */
final class Declarations implements World {
  /** One object, from its first mention on. */
  static final class Entry {
    final Address<?> address;
    @Nullable Supplier<? extends SimulationObject<?>> factory;
    @Nullable SortedMap<Integer, Long> links;
    double position = Double.NaN;

    Entry(Address<?> address) {
      this.address = address;
    }
  }

  private List<Entry> entries = new ArrayList<>();
  private Map<String, Entry> byName = new HashMap<>();
  final List<SharedData<?>> shared = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  long lookahead;
  volatile boolean askedForEnd;

  private final Simulation simulation;
  private final Ticks ticks;
  private final Map<String, RandomStream> streams = new HashMap<>();

  /** Null until the build has ended. */
  private @Nullable DeclaredObjects closed;

  Declarations(Simulation simulation, Ticks ticks) {
    this.simulation = simulation;
    this.ticks = ticks;
  }

  @Override
  public <M> Ref<M> add(String name, Supplier<? extends SimulationObject<M>> factory) {
    requireOpen("add");
    Ref<M> ref = ref(name);
    Entry entry = entry(ref);
    if (entry.factory != null) {
      throw new SimulationException("The model has two objects named '" + name + "'");
    }
    entry.factory = Objects.requireNonNull(factory, "factory");
    return ref;
  }

  @Override
  @SuppressWarnings("unchecked") // A name has no type; a wrong one fails in the receiver.
  public <M> Ref<M> ref(String name) {
    if (closed != null) {
      return (Ref<M>) Optional.ofNullable(closed.find(name)).orElseThrow(() -> unknown(name));
    }
    Entry entry = byName.get(name);
    if (entry == null) {
      if (name.isBlank()) {
        throw new SimulationException("The model has an object without a name");
      }
      entry = new Entry(new Address<>(entries.size(), entries.size(), name, 0));
      entries.add(entry);
      byName.put(name, entry);
    }
    return (Ref<M>) entry.address;
  }

  @Override
  public <T> Shared<T> share(T data) {
    requireOpen("share");
    SharedData<T> marked = new SharedData<>(shared.size(), Objects.requireNonNull(data, "data"));
    shared.add(marked);
    return marked;
  }

  @Override
  public void lookahead(double time) {
    requireOpen("lookahead");
    lookahead = span(time, "The model's lookahead");
  }

  @Override
  public void link(Ref<?> from, Ref<?> to, double time) {
    long span = span(time, "The lookahead from '" + from.name() + "' to '" + to.name() + "'");
    SortedMap<Integer, Long> links = linksInto(to);
    if (!from.equals(to)) {
      links.merge(entry(from).address.home, span, Math::min);
    }
  }

  @Override
  public void source(Ref<?> object) {
    linksInto(object);
  }

  @Override
  public void place(Ref<?> object, double position) {
    requireOpen("place");
    if (!(position >= 0 && position < 1)) {
      throw new SimulationException(
          "The position of '" + object.name() + "' must be in [0, 1), not " + position);
    }
    entry(object).position = position;
  }

  @Override
  public long seed() {
    return simulation.seed();
  }

  @Override
  public double until() {
    askedForEnd = true;
    return simulation.until();
  }

  @Override
  public double provisionalUntil() {
    return simulation.until();
  }

  @Override
  public double warmup() {
    return simulation.warmup();
  }

  @Override
  public long ticksPerUnit() {
    return simulation.ticksPerUnit();
  }

  @Override
  public RandomStream random(String purpose) {
    return streams.computeIfAbsent(purpose, BuildStream::new);
  }

  @Override
  public void warn(String message) {
    requireOpen("warn");
    warnings.add(message);
    LoggerFactory.getLogger(World.class).warn("{}", message);
  }

  /** Ends the build: checks that every object exists, and fixes links and lookahead. */
  DeclaredObjects close() {
    long leastLink = Ticks.NEVER;
    for (Entry entry : entries) {
      if (entry.factory == null) {
        throw unknown(entry.address.name());
      }
      if (entry.links == null) {
        leastLink = 0;
      } else {
        entry.address.restrictTo(new Inputs(entry.links, lookahead));
        leastLink = entry.links.values().stream().reduce(leastLink, Math::min);
      }
    }
    // When every send follows a link, the shortest link is a lookahead for the whole model.
    if (leastLink != Ticks.NEVER) {
      lookahead = Math.max(lookahead, leastLink);
    }
    DeclaredObjects objects = new DeclaredObjects(entries);
    closed = objects;
    // Factories may hold on to this world for the whole run.
    entries = List.of();
    byName = Map.of();
    return objects;
  }

  private SortedMap<Integer, Long> linksInto(Ref<?> object) {
    requireOpen("link");
    Entry entry = entry(object);
    if (entry.links == null) {
      entry.links = new TreeMap<>();
    }
    return entry.links;
  }

  private Entry entry(Ref<?> ref) {
    Entry entry = byName.get(ref.name());
    if (entry == null) {
      throw unknown(ref.name());
    }
    return entry;
  }

  private long span(double time, String what) {
    if (!(time >= 0) || ticks.of(time) == Ticks.NEVER) {
      throw new SimulationException(what + " must be a finite time of 0 or more, not " + time);
    }
    return ticks.of(time);
  }

  private void requireOpen(String method) {
    if (closed != null) {
      throw new SimulationException(
          "World." + method + " works only in Model.build, not in a factory or during the run");
    }
  }

  private static SimulationException unknown(String name) {
    return new SimulationException(
        "The model refers to an unknown object '" + name + "': nothing was added under that name");
  }

  /** Ends with the build: a factory may run again, and would then draw other numbers. */
  private final class BuildStream implements RandomStream {
    private long state;

    BuildStream(String purpose) {
      state = Extras.streamSeed(simulation.seed(), 0, purpose);
    }

    @Override
    public long nextLong() {
      requireOpen("random");
      state = Extras.advance(state);
      return StableHash.mix(state);
    }
  }
}
