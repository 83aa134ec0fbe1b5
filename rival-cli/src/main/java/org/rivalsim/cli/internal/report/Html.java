package org.rivalsim.cli.internal.report;

import java.util.List;
import java.util.stream.Collectors;
import org.rivalsim.cli.internal.output.Assets;

/**
 * A piece of markup. Anything put into it that is not itself {@code Html} is escaped, so a user's
 * text cannot become markup by oversight.
 */
record Html(String markup) {
  static final Html NONE = new Html("");

  /** Fills each {@code {}} of a trusted template with the next value. A list is joined. */
  static Html of(String template, Object... values) {
    String[] parts = template.split("\\{}", -1);
    if (parts.length != values.length + 1) {
      throw new IllegalArgumentException(values.length + " values for " + template);
    }
    var markup = new StringBuilder(parts[0]);
    for (int i = 0; i < values.length; i++) {
      markup.append(escape(values[i])).append(parts[i + 1]);
    }
    return new Html(markup.toString());
  }

  private static String escape(Object value) {
    if (value instanceof Html html) {
      return html.markup();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Html::escape).collect(Collectors.joining());
    }
    return value
        .toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** A whole page that needs no other file. */
  static String page(String title, String subtitle, List<Html> sections) {
    String template =
        """
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{} · Rival</title><link rel="icon" href="data:,"><style>{}</style></head>
        <body class="report"><header><div><h1><span>Rival</span> <span>{}</span></h1>
        <div class="soft">{}</div></div></header>
        {}</body></html>
        """;
    return of(template, title, new Html(Assets.text("rival.css")), title, subtitle, sections)
        .markup();
  }

  static Html section(String title, String note, Html... parts) {
    return of("<section><h2>{} <small>{}</small></h2>{}</section>\n", title, note, List.of(parts));
  }

  /** A section, or nothing if it has no parts. */
  static Html sectionOf(String title, String note, List<Html> parts) {
    return parts.isEmpty() ? NONE : section(title, note, of("{}", parts));
  }

  /** A section of charts, or nothing if there is none. */
  static Html charts(String title, String note, List<Html> charts) {
    return charts.isEmpty()
        ? NONE
        : section(title, note, of("<div class=\"charts\">{}</div>", charts));
  }

  static Html warnings(List<String> warnings) {
    return warnings.isEmpty()
        ? NONE
        : of("<section class=\"alert\"><h2>Warnings</h2>{}</section>", bullets(warnings));
  }

  /** A figure in large type, under its label and above a note. */
  static Html tile(String label, String figure, String note) {
    return of("<div><dt>{}</dt><dd>{}<small>{}</small></dd></div>", label, figure, note);
  }

  static Html bullets(List<String> items) {
    return of("<ul>{}</ul>", each("<li>{}</li>", items));
  }

  static List<Html> each(String template, List<?> values) {
    return values.stream().map(value -> of(template, value)).toList();
  }
}
