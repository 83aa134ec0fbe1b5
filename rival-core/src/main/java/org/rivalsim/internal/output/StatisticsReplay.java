package org.rivalsim.internal.output;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.stats.LoggedRecorder;
import org.rivalsim.internal.stats.Recorder;
import org.rivalsim.internal.stats.StatisticsCollector;
import org.rivalsim.internal.stats.ValueReplay;

/**
 * Makes the statistics that a run would have had so far under a later end, from its {@link
 * ValueLog}. Their intervals are not those that the stop condition saw, so it is tested again.
 */
public final class StatisticsReplay implements ValueLog {
  /** The values of one object that are in the log. */
  public record Share(long object, int home, ValueReplay values) {}

  final StatisticsCollector departed;

  private final Blueprint run;
  private final Outcome judge;
  private final Map<Long, Share> shares = new TreeMap<>();
  private OptionalLong stop = OptionalLong.empty();

  /** For the run with the later end. */
  public StatisticsReplay(Blueprint run) {
    this.run = run;
    judge = new Outcome(run);
    departed = new StatisticsCollector(run.period());
  }

  /** Those of the objects that have not gone into the totals. */
  public Collection<Share> shares() {
    return shares.values();
  }

  /** The tick at which the run would have stopped already, if there is one. */
  public OptionalLong stop() {
    return stop;
  }

  @Override
  public void values(LoggedRecorder.Chunk chunk) {
    shares
        .computeIfAbsent(chunk.object(), id -> new Share(id, chunk.home(), blank(id)))
        .values
        .read(chunk);
  }

  @Override
  public void ended(long object, long tick) {
    departed.add(null, take(object).recorder(), tick);
  }

  @Override
  public void checked(long tick, long[] created) {
    if (stop.isPresent() || judge.nextStopCheck(tick - 1) != tick) {
      return;
    }
    Arrays.sort(created);
    StatisticsCollector soFar = departed.copy();
    for (Share share : shares.values()) {
      if (isDeclared(share.object)) {
        soFar.add(run.address(share.home).name(), share.values.recorder(), tick);
      } else if (Arrays.binarySearch(created, share.object) >= 0) {
        soFar.add(null, share.values.recorder(), tick);
      }
    }
    stop = judge.stopsOn(soFar, tick) ? OptionalLong.of(tick) : stop;
  }

  /** The report of an object that has ended, but is not yet due for the totals. */
  ObjectReport extend(ObjectReport report) {
    Recorder old = report.recorder();
    return new ObjectReport(
        report.address(),
        report.digest(),
        report.events(),
        report.lvt(),
        false,
        report.smallestDelay(),
        old == null ? null : take(report.address().id).replace(old, report.address()),
        report.warning(),
        report.warningIfDrained(),
        report.object(),
        report.suspicions());
  }

  private ValueReplay take(long object) {
    Share share = shares.remove(object);
    return share == null ? blank(object) : share.values;
  }

  private ValueReplay blank(long object) {
    return new ValueReplay(run.period(), isDeclared(object) ? run.size() : Integer.MAX_VALUE);
  }

  private boolean isDeclared(long object) {
    return object >= 0 && object < run.size();
  }
}
