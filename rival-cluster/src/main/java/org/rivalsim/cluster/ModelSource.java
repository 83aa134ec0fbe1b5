package org.rivalsim.cluster;

import java.nio.file.Path;
import java.util.List;
import org.rivalsim.Model;

/**
 * Makes the model on each node. Without one, the model object itself is sent to the nodes. Use a
 * source when the model reads large files or holds what cannot be sent. Make it a small record.
 */
public interface ModelSource {
  /** The same model on every node. */
  Model model();

  /** The files that the model reads. A node on which one differs is refused. */
  default List<Path> inputs() {
    return List.of();
  }
}
