package org.rivalsim.parallel.internal.control;

/** Where output is sorted and the user's sinks run, so that no lane has to wait for them. */
public interface OutputStage {
  /** Does everything on the caller's thread. */
  OutputStage DIRECT =
      new OutputStage() {
        @Override
        public void submit(int records, Runnable task) {
          task.run();
        }

        @Override
        public void runAfterAll(Runnable task) {
          task.run();
        }
      };

  /** Has a task run after those before it, once it is flushed. */
  void submit(int records, Runnable task);

  /** Called after every round. It waits while too many records are unwritten. */
  default void flushIfDue() {}

  /**
   * Waits for all tasks, and runs one more on the caller's thread. It throws what any has thrown.
   */
  void runAfterAll(Runnable task);
}
