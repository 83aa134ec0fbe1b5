package org.rivalsim.cli.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rivalsim.cli.internal.output.Assets;
import org.rivalsim.cli.internal.output.JsonText;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.timeline.Timeline;

/** The report's section for a {@link Timeline}, which gantt.js draws. */
final class GanttChart {
  /** Slices refer to texts by number, since most texts come up many times. */
  private final Map<String, Integer> texts = new LinkedHashMap<>();

  private GanttChart() {}

  static Html of(Timeline timeline) {
    if (timeline.groups().isEmpty()) {
      return Html.NONE;
    }
    String span = "from " + Text.of(timeline.from()) + " to " + Text.of(timeline.to());
    return Html.section(
        "Timeline",
        timeline.cutShort() ? span + ", where it was full: the run went on" : span,
        Html.of(
            """
            <div id="gantt" data-timeline="{}">
            <div class="tools"><button type="button" data-do="in">Zoom in</button>
            <button type="button" data-do="out">Zoom out</button>
            <button type="button" data-do="earlier" aria-label="Earlier">←</button>
            <button type="button" data-do="later" aria-label="Later">→</button>
            <button type="button" data-do="all">Show all</button><output></output>
            <input type="search" placeholder="Find rows" aria-label="Find rows by name"></div>
            <div class="rows" tabindex="0"><div><canvas role="img" aria-label="A Gantt chart"></canvas></div></div>
            <div class="tip" hidden></div><div class="kinds"></div>
            <p class="soft">Drag across the chart to zoom, or hold Ctrl and scroll. Point at a bar to read it,
            and click one to mark its process. timeline.json has the same for Perfetto.</p></div>
            <style>{}</style><script>{}</script>""",
            JsonText.compact(new GanttChart().data(timeline)),
            new Html(Assets.text("gantt.css")),
            new Html(Assets.text("gantt.js"))));
  }

  private Map<String, Object> data(Timeline timeline) {
    List<Object> groups = new ArrayList<>();
    for (Timeline.Group group : timeline.groups()) {
      groups.add(List.of(group.name(), group.tracks().stream().map(this::track).toList()));
    }
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("from", timeline.from());
    data.put("to", timeline.to());
    data.put("groups", groups);
    data.put("texts", List.copyOf(texts.keySet()));
    return data;
  }

  private List<Object> track(Timeline.Track track) {
    return List.of(track.name(), track.slices().stream().map(this::slice).toList());
  }

  private List<Number> slice(Timeline.Slice slice) {
    return List.of(
        number(Text.name(slice.kind())),
        slice.start(),
        slice.end(),
        number(slice.name()),
        number(slice.detail()),
        slice.value());
  }

  private int number(String text) {
    return texts.computeIfAbsent(text, any -> texts.size());
  }
}
