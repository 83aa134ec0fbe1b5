package org.rivalsim.cli.internal.timeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.timeline.Timeline.Kind;
import org.rivalsim.cli.internal.timeline.Tracks.Row;
import org.rivalsim.internal.output.Activity;
import org.rivalsim.internal.stats.Glob;

/** Draws steps on tracks: one for each object, process and line, and for each claim at a time. */
final class TimelineBuilder implements Step.Reader {
  private static final Tracks.Group OBJECTS = new Tracks.Group(false, "objects", 0);
  private static final Tracks.Group PROCESSES = new Tracks.Group(false, "processes", 0);

  /** The rows of one resource. A claim takes the first that is free. */
  private record Lanes(List<Row> rows, BitSet taken) {}

  private record Held(Lanes lanes, int lane) {}

  /** The maps are linked so that a site's end closes its rows in the same order in every run. */
  private static final class Site {
    final Tracks.Group group;
    final Map<String, Lanes> resources = new HashMap<>();
    final Map<Long, Held> claims = new LinkedHashMap<>();
    final Map<String, Row> levels = new LinkedHashMap<>();
    final Map<Roster.Entity, Row> processes = new LinkedHashMap<>();

    Site(Step step) {
      group = new Tracks.Group(true, step.object(), step.activity().object());
    }
  }

  private final List<String> globs;
  private final double from;
  private final Tracks tracks;
  private final Map<Long, Site> sites = new HashMap<>();
  private final Map<Long, Row> objects = new HashMap<>();
  private final Map<Roster.Entity, Row> travellers = new HashMap<>();
  private long processRows;
  private double latest;
  private boolean full;

  TimelineBuilder(List<String> globs, double from, int limit) {
    this.globs = globs;
    this.from = from;
    tracks = new Tracks(from, limit);
  }

  @Override
  public List<String> globs() {
    return globs;
  }

  @Override
  public synchronized boolean isFull() {
    return full;
  }

  /** The timeline of a run that ended at this time. */
  synchronized Timeline finish(double end) {
    return tracks.finish(full ? Math.min(latest, end) : end, full);
  }

  /** The timeline of a run that failed, as far as it came. */
  synchronized Timeline finishEarly() {
    return finish(latest);
  }

  @Override
  public synchronized void read(Step step) {
    if (full) {
      return;
    }
    latest = step.time();
    if (tracks.isFullAt(latest)) {
      full = true;
      return;
    }
    switch (step.activity().kind()) {
      case REQUEST, ACCEPT, HOLD -> ofObject(step);
      case SITE_REQUEST -> {}
      case LEVEL -> level(step);
      case FINISH -> finishSite(step);
      case ACQUIRE -> acquire(step);
      case RELEASE, LOSE -> release(step);
      case SPAWN, ARRIVE -> enter(step, Objects.requireNonNull(step.process()));
      default -> {}
    }
    Site site = sites.get(step.activity().object());
    Row row = site == null ? null : site.processes.get(step.process());
    if (site != null && row != null) {
      ofProcess(step, site, row);
    }
  }

  private void ofObject(Step step) {
    Activity activity = step.activity();
    double end = activity.kind() == Activity.Kind.HOLD ? activity.amount() : step.time();
    if (end < from || !Glob.anyMatches(globs, step.object())) {
      return;
    }
    Row row =
        objects.computeIfAbsent(
            activity.object(), id -> new Row(OBJECTS, step.object(), step.object(), id));
    String detail =
        switch (activity.kind()) {
          case REQUEST ->
              "from " + step.event().sender() + " at " + TracePrinter.time(step.event().sendTime());
          case ACCEPT -> "accepted after it was refused";
          default -> "";
        };
    Kind kind = activity.kind() == Activity.Kind.HOLD ? Kind.HOLD : Kind.REQUEST;
    tracks.add(row, kind, step.time(), end, activity.subject(), detail);
  }

  private void level(Step step) {
    Activity activity = step.activity();
    String facility = activity.facilities().get(0);
    if (step.chooses(globs, facility)) {
      Site site = siteOf(step);
      // Levels go below the resource's lanes.
      long rank = Integer.MAX_VALUE + (long) site.levels.size();
      Row row =
          site.levels.computeIfAbsent(
              activity.subject(), name -> new Row(site.group, name, facility, rank));
      tracks.open(row, Kind.LEVEL, step.time(), "", "", activity.amount());
    }
  }

  private void acquire(Step step) {
    Activity activity = step.activity();
    String resource = activity.facilities().get(0);
    if (!step.chooses(globs, resource)) {
      return;
    }
    Site site = siteOf(step);
    Lanes lanes =
        site.resources.computeIfAbsent(resource, any -> new Lanes(new ArrayList<>(), new BitSet()));
    int lane = lanes.taken.nextClearBit(0);
    if (lane == lanes.rows.size()) {
      String name = lane == 0 ? resource : resource + " (" + (lane + 1) + ")";
      lanes.rows.add(new Row(site.group, name, resource, lane));
    }
    lanes.taken.set(lane);
    site.claims.put(activity.key(), new Held(lanes, lane));
    String holder = Objects.requireNonNull(step.process()).name;
    String units = activity.amount() == 1 ? "" : Text.of(activity.amount()) + " units";
    tracks.open(lanes.rows.get(lane), Kind.CLAIM, step.time(), holder, units, 0);
  }

  private void release(Step step) {
    Site site = sites.get(step.activity().object());
    Held held = site == null ? null : site.claims.remove(step.activity().key());
    if (held != null) {
      held.lanes.taken.clear(held.lane);
      tracks.close(held.lanes.rows.get(held.lane), step.time());
    }
  }

  private void enter(Step step, Roster.Entity process) {
    Row row = travellers.remove(process);
    if (row != null) {
      tracks.close(row, step.time());
    }
    if (step.chooses(globs, process.name)) {
      row = row != null ? row : new Row(PROCESSES, process.name, "", processRows++);
      siteOf(step).processes.put(process, row);
      tracks.open(row, Kind.STAY, step.time(), step.object(), step.predicate(), 0);
    }
  }

  private void ofProcess(Step step, Site site, Row row) {
    Activity activity = step.activity();
    double now = step.time();
    switch (activity.kind()) {
      case DELAY -> tracks.open(row, Kind.DELAY, now, "delay", activity.detail(), 0);
      case WORK ->
          tracks.open(row, Kind.USE, now, "use " + activity.subject(), activity.detail(), 0);
      case WAIT ->
          tracks.open(row, Kind.WAIT, now, "wait for " + activity.subject(), activity.detail(), 0);
      case ACQUIRE, RELEASE, PUT, TAKE, DEPART ->
          tracks.add(row, Kind.ACTION, now, now, step.predicate(), "");
      case INTERRUPT, LOSE, GIVE_UP ->
          tracks.add(row, Kind.INTERRUPT, now, now, step.predicate(), "");
      case END -> {
        site.processes.remove(step.process());
        tracks.close(row, now);
        if (step.journey() != null) {
          tracks.open(row, Kind.TRAVEL, now, "travel to " + step.journey().destination, "", 0);
          travellers.put(step.process(), row);
        }
      }
      default -> {}
    }
  }

  private void finishSite(Step step) {
    Site site = sites.remove(step.activity().object());
    if (site != null) {
      site.claims.values().forEach(held -> tracks.close(held.lanes.rows.get(held.lane), latest));
      site.levels.values().forEach(row -> tracks.close(row, latest));
      site.processes.values().forEach(row -> tracks.close(row, latest));
    }
  }

  private Site siteOf(Step step) {
    return sites.computeIfAbsent(step.activity().object(), id -> new Site(step));
  }
}
