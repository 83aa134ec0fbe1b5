package org.rivalsim.dist.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of a finished run, under its {@code --out}. */
record Answer(Path directory) {
  /** The fields of the summary that do not tell how the run was made. */
  private static final List<String> FIELDS =
      List.of(
          "\"digest\".*",
          "\"stopReason\".*",
          "\"endTime\".*",
          "\"committed\".*",
          "(?s)\"results\".*");

  /** All must be the same to the byte, but for the two files that hold timings. */
  void requireSameAs(Answer expected) throws IOException {
    for (String field : FIELDS) {
      if (!summary(field).equals(expected.summary(field))) {
        throw new AssertionError(
            "summary.json has "
                + summary(field).lines().findFirst().orElseThrow()
                + " unlike the sequential run's");
      }
    }
    if (!names().equals(expected.names())) {
      throw new AssertionError("the files are " + names() + ", not " + expected.names());
    }
    for (String name : names()) {
      long at = Files.mismatch(directory.resolve(name), expected.directory.resolve(name));
      if (at >= 0 && !name.equals("summary.json") && !name.equals("report.html")) {
        throw new AssertionError(name + " differs from the sequential run's at byte " + at);
      }
    }
  }

  private String summary(String field) throws IOException {
    var found = Pattern.compile(field).matcher(Files.readString(directory.resolve("summary.json")));
    if (!found.find()) {
      throw new AssertionError(directory + "/summary.json lacks " + field);
    }
    return found.group();
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
