package org.rivalsim.internal.stats;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Model;
import org.rivalsim.Result;
import org.rivalsim.StopReason;
import org.rivalsim.stats.Statistics;

/**
 * A run's results as nested maps and lists: the model's own, and the time series that were asked
 * for. A list of maps that each have a {@code from} and a {@code to} holds results by period.
 */
public final class ResultTree {
  public static final String FROM = "from";
  public static final String TO = "to";

  private ResultTree() {}

  public static Map<String, Object> of(Result result) {
    return withSeries(
        Lookups.of(result.statistics()).quietly(result::results), result.statistics());
  }

  /**
   * The results, and those that the model would also have given had the run touched every statistic
   * that other runs did. This only adds: a figure of the run itself never changes.
   */
  public static Map<String, Object> of(Result result, Model model, Coverage others) {
    Map<String, Object> own = of(result);
    if (!(result.statistics() instanceof Summary summary)) {
      return own;
    }
    Coverage recorded = summary.coverage();
    if (recorded.plus(others) == recorded) {
      return own;
    }
    // Only of a run that drained do we know that nothing more would have happened.
    long span = result.stopReason() == StopReason.DRAINED ? others.span() : 0;
    Statistics padded = summary.padded(others.names(), span);
    try {
      return filled(own, withSeries(model.results(with(result, padded)), padded));
    } catch (ArithmeticException | IndexOutOfBoundsException notMadeForEmptyStatistics) {
      return own; // The mean over the runs then warns of the gap.
    }
  }

  /** Whether the value is a list of results by period. */
  public static boolean isPeriods(@Nullable Object value) {
    if (value instanceof SeriesPeriods series) {
      return !series.isEmpty();
    }
    return value instanceof List<?> list
        && !list.isEmpty()
        && list.stream()
            .allMatch(
                item ->
                    item instanceof Map<?, ?> period
                        && period.get(FROM) instanceof Number from
                        && period.get(TO) instanceof Number to
                        && from.doubleValue() <= to.doubleValue())
        && inOrder(list);
  }

  /** Tells periods from such things as links, which also lead from one number to another. */
  private static boolean inOrder(List<?> periods) {
    for (int i = 1; i < periods.size(); i++) {
      if (end(periods.get(i), FROM)
          < end(periods.get(i - 1), TO) - 1e-9 * Math.abs(end(periods.get(i), FROM))) {
        return false;
      }
    }
    return true;
  }

  /** The {@link #FROM} or {@link #TO} of a period. */
  public static double end(@Nullable Object period, String key) {
    return period instanceof Map<?, ?> map && map.get(key) instanceof Number time
        ? time.doubleValue()
        : Double.NaN;
  }

  private static Map<String, Object> withSeries(Map<String, Object> own, Statistics statistics) {
    Map<String, Object> tree = opened(own, 0);
    if (statistics instanceof Summary summary && summary.period().seriesNames() != null) {
      tree.put(tree.containsKey("series") ? "timeSeries" : "series", summary.chosenSeries());
    }
    return tree;
  }

  private static Map<String, Object> opened(Map<?, ?> map, int depth) {
    var tree = new LinkedHashMap<String, Object>();
    map.forEach((key, value) -> tree.put(Values.keyText(key), opened(value, depth + 1)));
    return tree;
  }

  private static @Nullable Object opened(@Nullable Object value, int depth) {
    Values.checkDepth(depth);
    Object opened = Values.open(value);
    if (opened instanceof Map<?, ?> map) {
      return opened(map, depth);
    }
    if (opened instanceof List<?> list) {
      return list.stream().map(item -> opened(item, depth + 1)).toList();
    }
    return opened instanceof String ? value : opened;
  }

  private static Map<String, Object> filled(Map<?, ?> own, Map<?, ?> padded) {
    var tree = new LinkedHashMap<String, Object>();
    padded.forEach((key, value) -> tree.put((String) key, filled(own.get(key), value)));
    own.forEach((key, value) -> tree.putIfAbsent((String) key, value));
    return tree;
  }

  private static @Nullable Object filled(@Nullable Object own, @Nullable Object padded) {
    if (own instanceof Map<?, ?> map && padded instanceof Map<?, ?> more) {
      return filled(map, more);
    }
    if (own instanceof SeriesPeriods series && padded instanceof SeriesPeriods more) {
      return series.over(more);
    }
    // Items of other lists are matched by position alone, which further names could shift.
    if (own instanceof List<?> list && padded instanceof List<?> more && isPeriods(more)) {
      var periods = new ArrayList<@Nullable Object>(more);
      for (int i = 0; i < Math.min(list.size(), more.size()); i++) {
        if (end(list.get(i), TO) == end(more.get(i), TO)) {
          periods.set(i, filled(list.get(i), more.get(i)));
        }
      }
      return periods;
    }
    return own == null ? padded : own;
  }

  private static Result with(Result result, Statistics statistics) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          try {
            return method.getName().equals("statistics")
                ? statistics
                : method.invoke(result, arguments);
          } catch (InvocationTargetException thrown) {
            throw thrown.getTargetException();
          }
        };
    return (Result)
        Proxy.newProxyInstance(
            Result.class.getClassLoader(), new Class<?>[] {Result.class}, handler);
  }
}
