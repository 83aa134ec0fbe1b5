package org.rivalsim.parallel.internal.control;

import org.rivalsim.parallel.internal.lane.ControlCommand;
import org.rivalsim.parallel.internal.lane.RoundCommand;

/** Has the lanes save their objects at a fence, and knows while a checkpoint is being written. */
final class Saver {
  private final RoundDriver driver;
  private final OutputStage output;
  private volatile boolean saving;

  Saver(RoundDriver driver, OutputStage output) {
    this.driver = driver;
    this.output = output;
  }

  /** Any thread may ask. */
  boolean isSaving() {
    return saving;
  }

  /** Runs {@code write} once all objects are saved and all output is released, and goes on. */
  void save(Runnable write, Runnable then) {
    saving = true;
    driver.round(
        RoundCommand.of(new ControlCommand.Save()),
        report -> {
          driver.judgeSharedState(report);
          output.runAfterAll(() -> whileSaving(write));
          then.run();
        });
  }

  void whileSaving(Runnable write) {
    saving = true;
    write.run();
    saving = false;
  }
}
