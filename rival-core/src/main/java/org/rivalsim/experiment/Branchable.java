package org.rivalsim.experiment;

import org.rivalsim.Model;

/**
 * A model that says how a change takes effect when an experiment {@linkplain Experiment#branchAt
 * branches}. Most models need not: Rival carries over what they read as they run.
 *
 * <pre>{@code
 * public void takeOver(Model base, Branch branch) {
 *   branch.send("ward", new Staff(doctors));
 *   branch.taken("doctors");
 * }
 * }</pre>
 */
public interface Branchable extends Model {
  /**
   * Says how this model, a scenario's, takes over from the model that has run up to the branch. It
   * is called before any run, perhaps several times. A scenario that equals the base sends nothing.
   *
   * @throws org.rivalsim.InputException to refuse the change
   */
  void takeOver(Model base, Branch branch);
}
