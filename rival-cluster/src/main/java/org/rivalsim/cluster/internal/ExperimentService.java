package org.rivalsim.cluster.internal;

import java.util.function.Consumer;
import org.rivalsim.InputException;

/** A worker's part in one experiment: the other end of an {@link ExperimentRoster}. */
public interface ExperimentService extends AutoCloseable {
  /** For a worker that is not the command's, and so cannot find a model by its name. */
  Factory NONE =
      answers -> {
        throw new InputException("it is a program's own worker. An experiment needs 'rival node'.");
      };

  /** Opens the service anew each time that the node joins an experiment. */
  interface Factory {
    /** Any thread may send an answer. */
    ExperimentService open(Consumer<String> answers);
  }

  /** Takes the coordinator's lines in order, and may block. If it throws, the node is dismissed. */
  void received(String line);

  /** Abandons the runs that are under way. */
  @Override
  void close();
}
