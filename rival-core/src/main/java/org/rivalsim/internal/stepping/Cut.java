package org.rivalsim.internal.stepping;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Output;
import org.rivalsim.internal.event.Request;
import org.rivalsim.internal.event.Ticks;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.model.SharedStateWatch;
import org.rivalsim.internal.object.ObjectState;
import org.rivalsim.internal.object.StateCopy;
import org.rivalsim.internal.output.Outcome;
import org.rivalsim.internal.state.Amendment;
import org.rivalsim.stats.Statistics;

/**
 * A whole run at a fence.
 *
 * @param time the fence, in ticks
 * @param states by their ids, so the declared objects come first
 * @param pending the requests that are left, in no order
 */
public record Cut(
    Blueprint run,
    long time,
    List<ObjectState> states,
    List<Request> pending,
    Outcome outcome,
    SharedStateWatch watch) {

  /** A copy that shares nothing that may change, and whose output goes to a sink of its own. */
  public Cut copy(@Nullable Consumer<Output> sink) {
    Blueprint forked = run.withOnlySink(sink);
    StateCopy copy = StateCopy.ofRun(states, pending, forked, null);
    watch.watchForFork();
    return new Cut(forked, time, copy.states(), copy.pending(), outcome.copy(forked), watch);
  }

  /**
   * A copy that goes on in another build, which declares the same objects.
   *
   * @param parallel whether its objects may run side by side
   */
  public Cut copyOnto(Blueprint other, Amendment amendment, boolean parallel) {
    Blueprint forked = other.withOnlySink(other.simulation().output().orElse(null));
    StateCopy copy = StateCopy.ofRun(states, pending, forked, amendment);
    SharedStateWatch own =
        parallel
            ? new SharedStateWatch(forked.data(), copy.states(), false)
            : new SharedStateWatch(forked.data());
    return new Cut(forked, time, copy.states(), copy.pending(), outcome.copy(forked), own);
  }

  public Statistics statistics() {
    return outcome.statisticsAt(time, states.stream().map(ObjectState::report).toList());
  }

  public long nextArrival() {
    return pending.stream().mapToLong(request -> request.arrival).min().orElse(Ticks.NEVER);
  }
}
