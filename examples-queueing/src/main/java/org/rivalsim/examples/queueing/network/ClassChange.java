package org.rivalsim.examples.queueing.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rivalsim.examples.queueing.JobClass;
import org.rivalsim.spi.Parameters;

/** The class that a job has after its service. It is routed as the new class. */
record ClassChange(Map<JobClass, Chances<JobClass>> byClass) {
  static ClassChange read(Parameters station, Classes classes) {
    return new ClassChange(
        classes.readEach(
            station.section("class-change"),
            (all, key) -> new Chances<>(all, key, to -> classes.known(to, all.section(key), to))));
  }

  Customer apply(Customer job, Streams streams) {
    Chances<JobClass> chances = byClass.get(job.jobClass());
    JobClass changed = chances == null ? null : chances.draw(streams.of("class change"));
    return changed == null ? job : job.as(changed);
  }

  /** The classes that a job of this class may have afterwards, and its own. */
  List<JobClass> outcomes(JobClass before) {
    List<JobClass> all = new ArrayList<>(List.of(before));
    Chances<JobClass> chances = byClass.get(before);
    if (chances != null) {
      all.addAll(chances.probabilities().keySet());
    }
    return all;
  }
}
