package org.rivalsim.experiment;

import org.rivalsim.Model;

/** What a {@link Branchable} model can do at a branch. Only Rival implements this interface. */
public interface Branch {
  /** The time from which the scenario holds, rounded to a tick. */
  double time();

  /** Sends a declared object a message that arrives at that time. */
  void send(String object, Object message);

  /**
   * Says that the messages put one component of the model's record into effect, so that Rival does
   * not refuse it. Constants still get the new value. What the run changes stays as it is.
   */
  void taken(String component);

  /**
   * Takes the whole change upon the model, and has Rival check nothing. The run begins as {@code
   * trunk}. Its objects then keep their state and get the shared data of {@code rest}, which gives
   * the results. Both models must declare the same objects, links and number of shared data.
   *
   * @param trunk the base, or a model that stands for it; scenarios with equal ones share its run
   * @param until the latest time at which {@code rest} can take over, at most {@link #time}
   */
  void replace(Model trunk, double until, Model rest);
}
