package org.rivalsim.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StateCopierTest {
  record Job(int id, String kind) {}

  record Batch(List<Job> jobs) {}

  static final class Box {
    Object value;

    Box(Object value) {
      this.value = value;
    }
  }

  static final class Owner {
    final int[] counts = {1, 2};
    final int[] alias = counts;
    final Part part = new Part();
    final IntSupplier first = () -> counts[0];
    transient StringBuilder scratch = new StringBuilder("x");

    final class Part {
      Owner owner() {
        return Owner.this;
      }
    }
  }

  static final class Cache extends LinkedHashMap<String, Integer> {
    Cache() {
      super(4, 0.75f, true);
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
      return size() > 2;
    }
  }

  static final class Log {
    FileWriter out;
  }

  static final class Logged {
    final Log log = new Log();
  }

  @Test
  void keepsAliasesCyclesAndCapturedObjects() {
    Owner original = new Owner();
    Owner copy = StateCopier.copy(original);
    original.counts[0] = 9;

    assertThat(copy.counts).containsExactly(1, 2).isSameAs(copy.alias);
    assertThat(copy.part.owner()).isSameAs(copy);
    assertThat(copy.first.getAsInt()).isEqualTo(1);
    assertThat(copy.scratch).isSameAs(original.scratch);
  }

  @Test
  void mendsTheCallersShallowClone() {
    List<Job> jobs = new ArrayList<>(List.of(new Job(1, "a")));
    Box copy = StateCopier.copy(new Box(jobs), box -> new Box(box.value));
    jobs.clear();
    assertThat(copy.value).isEqualTo(List.of(new Job(1, "a")));
  }

  @Test
  void sharesARecordUnlessItHoldsSomethingMutable() {
    Batch frozen = new Batch(List.of(new Job(1, "a")));
    Batch open = new Batch(new ArrayList<>(frozen.jobs()));
    assertThat(StateCopier.copy(frozen)).isSameAs(frozen);
    assertThat(StateCopier.copy(open).jobs()).isEqualTo(open.jobs()).isNotSameAs(open.jobs());
  }

  @Test
  void hashTablesGoOnIteratingAsTheirOriginalsDo() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      Map<Integer, Integer> map = round % 2 == 0 ? new HashMap<>() : new HashMap<>(round);
      Set<Integer> set = round % 2 == 0 ? new HashSet<>() : new HashSet<>(round);
      random.ints(round % 3L * random.nextInt(100)).forEach(key -> map.put(key, key));
      set.addAll(map.keySet());
      map.keySet().removeIf(key -> key % 5 != 0);
      set.retainAll(map.keySet());
      Map<Integer, Integer> mapCopy = StateCopier.copy(map);
      Set<Integer> setCopy = StateCopier.copy(set);
      for (int key : random.ints(20).toArray()) {
        List.of(map, mapCopy).forEach(each -> each.put(key, key));
        List.of(set, setCopy).forEach(each -> each.add(key));
      }
      assertThat(List.copyOf(mapCopy.keySet())).isEqualTo(List.copyOf(map.keySet()));
      assertThat(List.copyOf(setCopy)).isEqualTo(List.copyOf(set));
    }
  }

  @Test
  void aHeapBreaksTiesAsItsOriginalDoes() {
    PriorityQueue<int[]> heap = new PriorityQueue<>(Comparator.comparingInt(pair -> pair[0]));
    IntStream.range(0, 50).forEach(i -> heap.add(new int[] {i * 7 % 3, i}));
    PriorityQueue<int[]> copy = StateCopier.copy(heap);
    while (!heap.isEmpty()) {
      assertThat(copy.poll()).isNotSameAs(heap.peek()).isEqualTo(heap.poll());
    }
  }

  @Test
  void aCacheKeepsItsAccessOrderAndItsEviction() {
    Map<String, Integer> cache = new Cache();
    cache.put("a", 1);
    cache.put("b", 2);
    Map<String, Integer> copy = StateCopier.copy(cache);
    assertThat(copy.get("a")).isEqualTo(1);
    copy.put("c", 3);
    assertThat(copy.keySet()).containsExactly("a", "c");
    assertThat(cache.keySet()).containsExactly("a", "b");
  }

  @Test
  void aComparatorThatWouldReadTheOriginalsStateIsRefused() {
    int[] distance = {2, 1};
    Comparator<Integer> wrapped = Comparator.<Integer>comparingInt(i -> distance[i]).reversed();
    assertThatThrownBy(() -> StateCopier.check(new Box(new TreeSet<>(wrapped))))
        .hasMessageContaining("write it as one lambda");
    StateCopier.check(
        new Box(
            new TreeSet<>(Comparator.comparing(Job::kind).thenComparingInt(Job::id).reversed())));

    TreeSet<Integer> copy =
        StateCopier.copy(new TreeSet<Integer>((a, b) -> distance[a] - distance[b]));
    distance[0] = 0;
    copy.addAll(List.of(0, 1));
    assertThat(copy).containsExactly(1, 0);
  }

  @Test
  void aGeneratorDrawsTheSameNumbers() {
    Random random = new Random(5);
    random.nextGaussian();
    assertThat(StateCopier.copy(random).nextGaussian()).isEqualTo(random.nextGaussian());
  }

  @Test
  void aLongChainNeedsNoStack() {
    Box chain = null;
    for (int i = 0; i < 100_000; i++) {
      chain = new Box(chain);
    }
    assertThat(StateCopier.estimateBytes(chain)).isBetween(1_600_000L, 3_200_000L);
  }

  @Test
  void namesAFieldThatCouldNeverBeCopied() {
    assertThatThrownBy(() -> StateCopier.check(new Logged()))
        .isInstanceOf(UncopyableException.class)
        .hasMessage("field log.out is a java.io.FileWriter");
  }

  @Test
  void refusesWhatNoCopyWouldBehaveLike() {
    List<Object> loop = new ArrayList<>();
    loop.add(Optional.of(loop));
    var refusals = new IdentityHashMap<Object, String>();
    refusals.put(new HashSet<>(Set.of(new Box(1))), "use a LinkedHashMap");
    refusals.put(new IdentityHashMap<>(), "use a LinkedHashMap");
    refusals.put(new SplittableRandom(1), "draw from random()");
    refusals.put(Thread.currentThread(), "java.lang.Thread");
    refusals.put(loop, "contain themselves");
    refusals.forEach(
        (value, advice) ->
            assertThatThrownBy(() -> StateCopier.copy(new Box(value)))
                .hasMessageStartingWith("field value")
                .hasMessageContaining(advice));
  }
}
