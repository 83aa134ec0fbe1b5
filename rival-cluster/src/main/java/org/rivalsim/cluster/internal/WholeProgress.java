package org.rivalsim.cluster.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rivalsim.EventCounts;
import org.rivalsim.parallel.Progress;

/** The progress of an attempt, with all that went before it. */
record WholeProgress(Attempt attempt, Progress own) implements Progress {
  @Override
  public double gvt() {
    return Math.max(own.gvt(), attempt.partition.plan.run().ticks().units(attempt.start.time()));
  }

  @Override
  public boolean paused() {
    return own.paused();
  }

  @Override
  public double wallSeconds() {
    return (double) attempt.start.spent().wallNanos() / 1e9 + own.wallSeconds();
  }

  @Override
  public double secondsBehind() {
    return own.secondsBehind();
  }

  @Override
  public EventCounts events() {
    return attempt.start.spent().overhead().plus(own.events());
  }

  @Override
  public Map<String, EventCounts> groups() {
    return Collections.unmodifiableMap(attempt.withEarlier(own.groups()));
  }

  @Override
  public List<Cluster> clusters() {
    return own.clusters();
  }

  @Override
  public Optional<String> holder() {
    return own.holder();
  }

  @Override
  public Optional<String> stall() {
    return own.stall();
  }

  @Override
  public String toString() {
    return "GVT " + gvt() + (paused() ? " (paused), " : ", ") + events();
  }
}
