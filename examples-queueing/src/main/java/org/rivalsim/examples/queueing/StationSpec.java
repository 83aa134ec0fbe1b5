package org.rivalsim.examples.queueing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a {@link Station} is like. Immutable: each setter returns a new one. */
public final class StationSpec {
  /** Any number of servers or waiting places. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  private static final HeapBudget ALONE = new HeapBudget(1, 0);

  private final Distribution service;
  private final Map<String, Distribution> serviceByClass = new HashMap<>();
  final List<Arrivals> arrivals = new ArrayList<>();
  int servers = 1;
  int waitingRoom = UNLIMITED;
  int jobs;
  @Nullable Distribution patience;
  Routing routing = Routing.EXIT;
  HeapBudget budget = ALONE;

  private StationSpec(Distribution service) {
    this.service = service;
  }

  /** One server, room for all, endless patience, and every job leaves after it. */
  public static StationSpec serving(Distribution service) {
    return new StationSpec(service);
  }

  /** Gives one class of jobs a service time of its own. */
  public StationSpec serving(JobClass jobClass, Distribution itsService) {
    return with(copy -> copy.serviceByClass.put(jobClass.name(), itsService));
  }

  /** Sets the number of servers. */
  public StationSpec servers(int count) {
    return with(copy -> copy.servers = atLeast(1, count));
  }

  /** Sets the places for waiting jobs, beside those in service. A job that finds none is lost. */
  public StationSpec waitingRoom(int places) {
    return with(copy -> copy.waitingRoom = atLeast(0, places));
  }

  /** Lets a job renege, and leave the network, if it has waited this long. */
  public StationSpec patience(Distribution limit) {
    return with(copy -> copy.patience = limit);
  }

  /** Sets the jobs that are present at time 0. */
  public StationSpec jobs(int count) {
    return with(copy -> copy.jobs = atLeast(0, count));
  }

  /** Adds a stream of jobs from outside. Unlike a {@link Source}, it costs no lookahead. */
  public StationSpec arrivals(Arrivals stream) {
    return with(copy -> copy.arrivals.add(stream));
  }

  /** Sets where served jobs go. */
  public StationSpec routing(Routing onward) {
    return with(copy -> copy.routing = onward);
  }

  /** Sets how much of the heap its jobs may take. The default suits a station on its own. */
  public StationSpec budget(HeapBudget ofNetwork) {
    return with(copy -> copy.budget = ofNetwork);
  }

  /** The station's lookahead: its shortest service. */
  public double lookahead() {
    return serviceByClass.values().stream()
        .mapToDouble(Distribution::minimum)
        .reduce(service.minimum(), Math::min);
  }

  Distribution serviceOf(JobClass jobClass) {
    return serviceByClass.getOrDefault(jobClass.name(), service);
  }

  private StationSpec with(Consumer<StationSpec> change) {
    StationSpec copy = new StationSpec(service);
    copy.serviceByClass.putAll(serviceByClass);
    copy.arrivals.addAll(arrivals);
    copy.servers = servers;
    copy.waitingRoom = waitingRoom;
    copy.jobs = jobs;
    copy.patience = patience;
    copy.routing = routing;
    copy.budget = budget;
    change.accept(copy);
    return copy;
  }

  private static int atLeast(int least, int count) {
    if (count < least) {
      throw new IllegalArgumentException("the number must be " + least + " or more, not " + count);
    }
    return count;
  }
}
