package org.rivalsim.parallel.internal.control;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Input;
import org.rivalsim.InputException;
import org.rivalsim.Result;
import org.rivalsim.internal.stepping.Cut;
import org.rivalsim.internal.stepping.Stepper;
import org.rivalsim.parallel.Admin;

/** Steps a run by requests to its conductor. The run is paused between two calls. */
public abstract class ConductedStepper implements Stepper {
  private final Function<Admin.Request, Admin.Reply> conductor;
  private final Supplier<Result> end;

  /** Null once the run has changed. */
  private @Nullable Cut cut;

  /** Takes how to wait for a reply, and for the end. The latter throws if the run has failed. */
  protected ConductedStepper(Function<Admin.Request, Admin.Reply> conductor, Supplier<Result> end) {
    this.conductor = conductor;
    this.end = end;
  }

  @Override
  public @Nullable Result advance(long tick) {
    cut = null;
    return conductor.apply(new Step.RunUntil(tick)) instanceof Admin.Done ? null : end.get();
  }

  @Override
  public long nextArrival() {
    return cut().nextArrival();
  }

  @Override
  public Cut cut() {
    if (cut == null) {
      if (!(conductor.apply(new Step.Show()) instanceof Step.Shown shown)) {
        throw new IllegalStateException("a paused run has ended: " + end.get());
      }
      cut = shown.cut();
    }
    return cut;
  }

  @Override
  public void send(Input input) {
    cut = null;
    if (conductor.apply(new Step.SendAt(input)) instanceof Admin.Refused refused) {
      throw new InputException(refused.reason());
    }
  }
}
