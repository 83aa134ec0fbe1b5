package org.rivalsim.cli.internal.timeline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Event;
import org.rivalsim.internal.output.Activity;
import org.rivalsim.internal.output.ActivitySink;

/**
 * Knows the living processes by name, and follows them from site to site. Its memory is in
 * proportion to the model's own.
 */
final class Roster implements ActivitySink {
  /** A process, and those at other sites in which it goes on. */
  static final class Entity {
    final String name;
    private final boolean namedByModel;

    /** At its present site. */
    private int departures;

    /** A journey that it has begun since it last waited. */
    private @Nullable Journey leaving;

    Entity(String name, boolean namedByModel) {
      this.name = name;
      this.namedByModel = namedByModel;
    }
  }

  /** A {@code spawnAt} that is under way. */
  static final class Journey {
    final String origin;
    final String destination;
    private final @Nullable Entity sender;

    /** Whether the sender itself travels: it began no other journey, and ended at once. */
    private boolean carriesSender;

    Journey(String origin, String destination, @Nullable Entity sender) {
      this.origin = origin;
      this.destination = destination;
      this.sender = sender;
    }
  }

  /** A claim has its own entry, since it may outlast its process. */
  private record Site(Map<Long, Entity> processes, Map<Long, Entity> holders) {}

  private final List<Step.Reader> readers;
  private final List<String> globs;
  private final Map<Long, Site> sites = new HashMap<>();
  private final Map<Long, Journey> journeys = new HashMap<>();
  private final Map<String, Long> countsByMethod = new HashMap<>();
  private volatile boolean full;

  Roster(List<Step.Reader> readers) {
    this.readers = readers;
    globs = readers.stream().flatMap(reader -> reader.globs().stream()).toList();
  }

  @Override
  public List<String> globs() {
    return globs;
  }

  @Override
  public boolean isFull() {
    return full;
  }

  @Override
  public void accept(Event event) {
    if (full) {
      return;
    }
    Activity activity = (Activity) event.message();
    Step step =
        switch (activity.kind()) {
          case REQUEST, SITE_REQUEST, ACCEPT, HOLD, LEVEL ->
              new Step(event, activity, null, null, null);
          default -> ofProcess(event, activity);
        };
    boolean allFull = true;
    for (Step.Reader reader : readers) {
      reader.read(step);
      allFull &= reader.isFull();
    }
    if (allFull) {
      full = true;
    }
  }

  private Step ofProcess(Event event, Activity activity) {
    Site site =
        sites.computeIfAbsent(activity.object(), id -> new Site(new HashMap<>(), new HashMap<>()));
    Entity process = site.processes.get(activity.process());
    Entity other = null;
    Journey journey = null;
    switch (activity.kind()) {
      case SPAWN -> {
        other = site.processes.get(activity.key());
        process =
            activity.subject().isEmpty()
                ? numbered(activity.detail())
                : new Entity(activity.subject(), true);
        site.processes.put(activity.process(), process);
      }
      case DEPART -> depart(activity, new Journey(event.object(), activity.subject(), process));
      case ARRIVE -> {
        journey = journeys.remove(activity.key());
        process = traveller(journey, activity.detail());
        site.processes.put(activity.process(), process);
      }
      case DELAY, WORK, WAIT -> {
        if (process != null) {
          process.leaving = null;
        }
      }
      case ACQUIRE -> site.holders.put(activity.key(), process);
      case RELEASE, LOSE -> process = site.holders.remove(activity.key());
      case INTERRUPT -> other = site.processes.get(activity.key());
      case END -> journey = end(site.processes.remove(activity.process()));
      case FINISH -> sites.remove(activity.object());
      default -> {}
    }
    return new Step(event, activity, process, other, journey);
  }

  private void depart(Activity activity, Journey journey) {
    journeys.put(activity.key(), journey);
    if (journey.sender != null) {
      journey.sender.departures++;
      journey.sender.leaving = journey;
    }
  }

  /** Returns the journey on which the entity goes on, if it does. */
  private static @Nullable Journey end(@Nullable Entity process) {
    Journey last = process == null || process.departures != 1 ? null : process.leaving;
    if (process != null && last != null) {
      last.carriesSender = true;
      process.departures = 0;
      process.leaving = null;
    }
    return last;
  }

  private Entity traveller(@Nullable Journey journey, String method) {
    if (journey == null || journey.sender == null) {
      return numbered(method);
    } else if (journey.carriesSender) {
      return journey.sender;
    }
    return journey.sender.namedByModel ? new Entity(journey.sender.name, true) : numbered(method);
  }

  private Entity numbered(String method) {
    return new Entity(method + "#" + countsByMethod.merge(method, 1L, Long::sum), false);
  }
}
