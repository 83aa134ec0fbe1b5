package org.rivalsim.examples.timeparallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.rivalsim.timeparallel.TimeParallel;

class CacheTest {
  private static final Geometry FOUR_BLOCKS = new Geometry(1, 4, 1);

  /** LRU as a textbook has it, sharing no code with the product. */
  static long misses(Geometry shape, long[] addresses) {
    Map<Long, List<Long>> sets = new HashMap<>();
    long misses = 0;
    for (long address : addresses) {
      Long block = Long.divideUnsigned(address, shape.blockBytes());
      var set =
          sets.computeIfAbsent(Long.remainderUnsigned(block, shape.sets()), s -> new ArrayList<>());
      misses += set.remove(block) ? 0 : 1;
      set.add(block);
      if (set.size() > shape.ways()) {
        set.remove(0);
      }
    }
    return misses;
  }

  private static CachePath path(long... blocks) {
    return new CachePath(FOUR_BLOCKS, References.of(blocks), new LruCache(FOUR_BLOCKS));
  }

  /** Cuts anywhere, so that segments may be uneven or empty. */
  private static Trace cutAt(long[] addresses, List<Integer> places) {
    int[] cuts =
        IntStream.concat(
                IntStream.of(0, addresses.length),
                places.stream().mapToInt(place -> place % (addresses.length + 1)))
            .sorted()
            .toArray();
    List<References> parts =
        IntStream.range(1, cuts.length)
            .mapToObj(i -> References.of(Arrays.copyOfRange(addresses, cuts[i - 1], cuts[i])))
            .toList();
    return (segments, consumer) ->
        consumer.accept(segments == 1 ? List.of(References.of(addresses)) : parts);
  }

  @Example
  void figure64TakesTwoRoundsAndMatchesAfterFiveAndFourReferences() {
    var a = path(1, 2, 1, 3, 4, 3, 6, 7);
    var b = path(2, 1, 2, 6, 9, 3, 3, 6);
    var c = path(4, 2, 3, 1, 7, 2, 7, 4);
    var empty = new LruCache(FOUR_BLOCKS);
    var solution = TimeParallel.onWorkers(3).fixUp(List.of(a, b, c), empty, empty);
    assertThat(solution.totals()).isEqualTo(new CacheTotals(24, 15));
    assertThat(solution.rounds()).isEqualTo(2);
    assertThat(solution.revisited()).isEqualTo(5 + 4);
    assertThat(b.fixUp(a.end())).isEqualTo(5);
    assertThat(c.fixUp(b.end())).isEqualTo(4);
  }

  @Example
  void aCacheThatNeverFillsTakesARoundForEachSegment() {
    var paths = List.of(path(1), path(2), path(3), path(1));
    var empty = new LruCache(FOUR_BLOCKS);
    var solution = TimeParallel.onWorkers(2).fixUp(paths, empty, empty);
    assertThat(solution.totals()).isEqualTo(new CacheTotals(4, 3));
    assertThat(solution.rounds()).isEqualTo(4);
  }

  @Provide
  Arbitrary<Geometry> shapes() {
    var small = Arbitraries.integers().between(1, 6);
    return Combinators.combine(small, small, small).as(Geometry::new);
  }

  /** Negative numbers stand for addresses with the top bit set. */
  @Provide
  Arbitrary<long[]> traces() {
    return Arbitraries.of(0, 3, 20, 200)
        .flatMap(n -> Arbitraries.longs().between(-n, n).array(long[].class).ofMaxSize(300));
  }

  @Provide
  Arbitrary<List<Integer>> cuts() {
    return Arbitraries.integers().between(0, 1000).list().ofMaxSize(40);
  }

  @Property(seed = "1", tries = 500, edgeCases = EdgeCasesMode.NONE)
  void anySplitGivesTheMissesOfATextbookCache(
      @ForAll("shapes") Geometry shape,
      @ForAll("traces") long[] addresses,
      @ForAll("cuts") List<Integer> cuts,
      @ForAll @IntRange(min = 1, max = 4) int workers) {
    var example = new CacheExample(shape, cutAt(addresses, cuts));
    var solution = example.solve(TimeParallel.onWorkers(workers));
    assertThat(solution.totals())
        .isEqualTo(new CacheTotals(addresses.length, misses(shape, addresses)))
        .isEqualTo(example.plainLoop().totals());
    assertThat(solution.end()).isEqualTo(example.plainLoop().end());
  }

  @Property(seed = "2", tries = 100)
  void generatedReferencesDoNotDependOnTheSplit(
      @ForAll @IntRange(max = 5000) int references,
      @ForAll @IntRange(min = 1, max = 50) int segments) {
    var trace = new SyntheticTrace(references, 7);
    assertThat(addresses(trace, segments)).hasSize(references).isEqualTo(addresses(trace, 1));
  }

  static long[] addresses(Trace trace, int segments) {
    LongStream.Builder all = LongStream.builder();
    References.Sink keep = (addresses, count) -> Arrays.stream(addresses, 0, count).forEach(all);
    trace.forEachBatch(segments, batch -> batch.forEach(part -> part.readInto(keep)));
    return all.build().toArray();
  }
}
