package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rivalsim.parallel.internal.metaobject.MetaObject;

/**
 * Visits the MetaObjects that have a history now and then, so that handling a request collects
 * nothing, and an object that has gone idle still gives its memory back.
 */
final class FossilCollector {
  /** Little enough for the histories to be in the cache still. */
  private static final long BYTES_PER_PASS = 1 << 20;

  /** With little new history, it waits for so much work that a pass costs nothing beside it. */
  private static final int REQUESTS_PER_VISIT = 64;

  private static final int ROUNDS_PER_PASS = 1024;

  private final Directory directory;
  private List<MetaObject> holders = new ArrayList<>();
  private long addedBytes;
  private long requests;
  private int rounds;

  FossilCollector(Directory directory) {
    this.directory = directory;
  }

  void add(MetaObject meta) {
    holders.add(meta);
  }

  /** The MetaObjects that have a history. */
  List<MetaObject> holders() {
    return holders;
  }

  void sliceEnded(int handled, long historyBytes) {
    requests += handled;
    addedBytes += historyBytes;
  }

  /** Call it when the horizon has moved. */
  void collectIfDue() {
    boolean paid = addedBytes < requests && requests >= (long) REQUESTS_PER_VISIT * holders.size();
    if (!holders.isEmpty()
        && (addedBytes >= BYTES_PER_PASS || paid || ++rounds >= ROUNDS_PER_PASS)) {
      requests = 0;
      addedBytes = 0;
      rounds = 0;
      List<MetaObject> visited = holders;
      holders = new ArrayList<>(visited.size());
      Consumer<MetaObject> collect = this::collect;
      for (MetaObject meta : visited) {
        meta.handle().withMetaObject(collect);
        if (!meta.address.isDeclared() && meta.isSettled()) {
          retireIfGone(meta);
        }
      }
    }
  }

  private void collect(MetaObject meta) {
    if (meta.collectFossils()) {
      holders.add(meta);
    }
  }

  private void retireIfGone(MetaObject meta) {
    boolean[] gone = {false};
    meta.handle().withObject(state -> gone[0] = state.object() == null);
    if (gone[0]) {
      directory.retire(meta);
    }
  }
}
