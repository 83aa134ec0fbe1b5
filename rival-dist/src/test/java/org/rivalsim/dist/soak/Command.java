package org.rivalsim.dist.soak;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code rival run} with a workload, from the root of the checkout. */
record Command(String rival, Path root, Workload workload) {
  Process start(Path out, Path log, List<String> options) throws IOException {
    var words = new ArrayList<>(List.of(rival, "run"));
    words.addAll(List.of(workload.scenario.split(" ", -1)));
    words.addAll(List.of("--out", out.toString()));
    words.addAll(options);
    return new ProcessBuilder(words)
        .directory(root.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
