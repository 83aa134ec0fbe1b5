package org.rivalsim.cli;

import java.util.List;
import java.util.Map;
import org.rivalsim.Tuning;

/**
 * What the admin endpoint can do to a live run. A method returns once the run has acknowledged it,
 * and a refusal is an {@link org.rivalsim.InputException} with the reason. Safe for many threads.
 */
interface Steering {
  Status status();

  /** The MetaObjects of the first objects that a glob selects. */
  List<Map<String, Object>> inspect(String glob, int limit);

  /** The committed events of every object, by name. */
  Map<String, Long> committedByObject();

  /** Returns how many objects were retuned. */
  long retune(String glob, Tuning change);

  /** Returns how many objects of a Local Time Warp cluster were retuned. */
  long retuneCluster(String cluster, Tuning change);

  void pause();

  void resume();

  void stop();
}
