package org.rivalsim.parallel.internal.lane;

import java.util.ArrayList;
import java.util.List;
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

  private final Directory directory;
  private List<MetaObject> holders = new ArrayList<>();
  private long addedBytes;
  private long requests;

  /** How many more bytes the latest snapshots of all objects may take. */
  private long room;

  FossilCollector(Directory directory, long room) {
    this.directory = directory;
    this.room = room;
  }

  boolean hasRoom() {
    return room > 0;
  }

  void hold(int bytes) {
    room -= bytes;
  }

  void add(MetaObject meta) {
    holders.add(meta);
  }

  /** The MetaObjects that have a history. Changing the list changes whom the collector visits. */
  List<MetaObject> holders() {
    return holders;
  }

  void handled(int count) {
    requests += count;
  }

  void logged(long bytes) {
    addedBytes += bytes;
  }

  /** Call it in every round, which counts as a request so that an idle lane collects too. */
  void collectIfDue() {
    boolean paid =
        ++requests > addedBytes && requests >= (long) REQUESTS_PER_VISIT * holders.size();
    boolean needed = !hasRoom() && REQUESTS_PER_VISIT * requests >= holders.size();
    if (!holders.isEmpty() && (addedBytes >= BYTES_PER_PASS || paid || needed)) {
      requests = 0;
      addedBytes = 0;
      List<MetaObject> visited = holders;
      holders = new ArrayList<>(visited.size());
      for (MetaObject meta : visited) {
        meta.tell(MetaObject.Step.COLLECT_FOSSILS);
        directory.retireIfGone(meta);
      }
    }
  }
}
