package org.rivalsim.cli.internal.timeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.rivalsim.cli.internal.output.JsonText;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.timeline.Timeline.Kind;
import org.rivalsim.cli.internal.timeline.Timeline.Slice;

/**
 * A timeline in the JSON object form of Chromium's Trace Event format. A group is one of that
 * format's processes, and a track is one of its threads, or a counter.
 *
 * <p>Times are whole microseconds. A reader adds {@code ts} and {@code dur}, and with fractions the
 * rounding could make neighbours overlap, which the format forbids on one thread.
 */
final class TraceEvents {
  private static final double MICROSECONDS_IN_A_SECOND = 1e6;

  /** Up to here a double holds every whole number, and a long holds the nanoseconds. */
  private static final double LARGEST_TIME = 9e15;

  private static final double SHORTEST_USUAL_SLICE = 100;

  /** Of two slices that begin together, readers take the first for the outer one. */
  private record Timed(long time, long rank, String json) {}

  private final Timeline timeline;
  private final double scale;
  private final List<String> names = new ArrayList<>();
  private final List<Timed> events = new ArrayList<>();

  private TraceEvents(Timeline timeline) {
    this.timeline = timeline;
    scale = microsecondsPerUnit(timeline);
  }

  /** The text of the file, with an event on each line. */
  static String of(Timeline timeline) {
    return new TraceEvents(timeline).text();
  }

  /** A unit of model time is a second, unless the times would then not fit or not be told apart. */
  private static double microsecondsPerUnit(Timeline timeline) {
    double[] lengths =
        timeline.groups().stream()
            .flatMap(group -> group.tracks().stream())
            .flatMap(track -> track.slices().stream())
            .mapToDouble(slice -> slice.end() - slice.start())
            .filter(length -> length > 0)
            .sorted()
            .toArray();
    double scale = MICROSECONDS_IN_A_SECOND;
    while (lengths.length > 0 && lengths[lengths.length / 2] * scale < SHORTEST_USUAL_SLICE) {
      scale *= 1000;
    }
    while (timeline.to() * scale > LARGEST_TIME) {
      scale /= 1000;
    }
    return scale;
  }

  private String text() {
    // Groups and tracks draw on one series of numbers, as the threads and processes of Linux do.
    int id = 0;
    for (Timeline.Group group : timeline.groups()) {
      int pid = ++id;
      name("process", pid, pid, group.name());
      for (Timeline.Track track : group.tracks()) {
        boolean isCounter = track.slices().get(0).kind() == Kind.LEVEL;
        int tid = isCounter ? pid : ++id;
        if (!isCounter) {
          name("thread", pid, tid, track.name());
        }
        track.slices().forEach(slice -> add(slice, track, pid, tid));
      }
    }
    events.sort(Comparator.comparingLong(Timed::time).thenComparingLong(one -> -one.rank));
    Map<String, Object> about = new LinkedHashMap<>();
    about.put("microsecondsPerUnit", scale);
    about.put("from", timeline.from());
    about.put("to", timeline.to());
    about.put("cutShort", timeline.cutShort());
    String start = "{\"otherData\":" + JsonText.compact(about) + ",\"traceEvents\":[\n";
    StringJoiner file = new StringJoiner(",\n", start, "\n]}\n");
    names.forEach(file::add);
    events.forEach(event -> file.add(event.json));
    return file.toString();
  }

  private void name(String what, int pid, int tid, String name) {
    for (var argument : List.of(Map.entry("name", name), Map.entry("sort_index", tid))) {
      Map<String, Object> event = event(what + "_" + argument.getKey(), "__metadata", "M", 0);
      names.add(finish(event, pid, tid, Map.of(argument.getKey(), argument.getValue())));
    }
  }

  private void add(Slice slice, Timeline.Track track, int pid, int tid) {
    long start = Math.round(slice.start() * scale);
    long duration = Math.round(slice.end() * scale) - start;
    String category = Text.name(slice.kind());
    Map<String, Object> arguments =
        slice.detail().isEmpty() ? Map.of() : Map.of("detail", slice.detail());
    Map<String, Object> event;
    if (slice.kind() == Kind.LEVEL) {
      event = event(track.name(), category, "C", start);
      arguments = Map.of("value", slice.value());
      duration = 0; // Values that round to one time must stay in their order.
    } else if (slice.kind().isMoment()) {
      event = event(slice.name(), category, "i", start);
      event.put("s", "t");
    } else {
      event = event(slice.name(), category, "X", start);
      event.put("dur", duration);
    }
    // A stay goes before a wait of the same length.
    long rank = 2 * duration + (slice.kind() == Kind.STAY ? 1 : 0);
    events.add(new Timed(start, rank, finish(event, pid, tid, arguments)));
  }

  private static Map<String, Object> event(String name, String category, String phase, long time) {
    Map<String, Object> event = new LinkedHashMap<>();
    event.put("name", name);
    event.put("cat", category);
    event.put("ph", phase);
    event.put("ts", time);
    return event;
  }

  private static String finish(
      Map<String, Object> event, int pid, int tid, Map<String, Object> arguments) {
    event.put("pid", pid);
    event.put("tid", tid);
    event.put("args", arguments);
    return JsonText.compact(event);
  }
}
