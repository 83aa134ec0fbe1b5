package org.rivalsim.cluster.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rivalsim.SimulationObject;

class CodecTest {
  private static final Object TICK = new Object();
  private static final Comparator<Job> BY_ID = Comparator.comparingInt(Job::id);

  private final Codec codec = new Codec(new AllowList(CodecTest.class, List.of()), null);

  enum Kind {
    SMALL,
    LARGE
  }

  record Job(int id, Kind kind) {}

  record Every(boolean a, byte b, short c, char d, int e, long f, float g, double h) {}

  static final class Box {
    Object value;

    Box(Object value) {
      this.value = value;
    }
  }

  static final class Desk {
    final PriorityQueue<Job> waiting =
        new PriorityQueue<>(Comparator.comparingInt(job -> -job.id()));
    final IntSupplier length = () -> waiting.size();
  }

  sealed interface Order permits Print {}

  record Print(List<FileWriter> targets) implements Order {}

  abstract static class Printer extends SimulationObject<Order> {}

  private Object roundTrip(Object value) {
    return codec.decode(codec.encode(value), Object.class);
  }

  @Test
  void valuesComeBackEqual() {
    List<Object> values =
        List.of(
            new Every(true, (byte) -1, (short) -2, '\ud800', -3, Long.MIN_VALUE, 0.1f, Double.NaN),
            "é😀\ud800",
            1,
            2L,
            -0.0,
            0.1f,
            'x',
            true,
            new BigDecimal("1.50"),
            Instant.EPOCH,
            java.time.DayOfWeek.MONDAY,
            Optional.of(new Job(1, null)),
            Optional.empty(),
            OptionalInt.of(1),
            Set.of(1, 2),
            Map.of("a", List.of(1)),
            EnumSet.noneOf(Kind.class),
            new EnumMap<>(Map.of(Kind.LARGE, 1)),
            new TreeMap<>(Map.of(1, 2)),
            BitSet.valueOf(new long[] {5}),
            new double[][] {{1}, {}},
            new byte[] {1},
            Arrays.asList(1, null),
            Collections.emptyList());
    values.forEach(value -> assertThat(roundTrip(value)).isEqualTo(value));
  }

  @Test
  void anImmutableListAnswersAQueryForNullAsBefore() {
    for (List<?> strict :
        List.of(List.of(), List.of(1), List.of(1, 2, 3), List.of(1, 2, 3).subList(0, 2))) {
      assertThatThrownBy(() -> ((List<?>) roundTrip(strict)).contains(null))
          .isInstanceOf(NullPointerException.class);
    }
    assertThat(((List<?>) roundTrip(Stream.of(1).toList())).indexOf(null)).isEqualTo(-1);
    assertThat(((List<?>) roundTrip(Stream.of(1, null).toList())).indexOf(null)).isOne();
  }

  @Test
  void keepsCyclesAndTheOrderOfAHashTable() {
    Set<Integer> shrunk = new HashSet<>(IntStream.range(0, 1000).boxed().toList());
    shrunk.retainAll(Set.of(1, 17, 512));
    Box box = new Box(null);
    box.value = new ArrayList<>(List.of(box, shrunk));
    Box copy = (Box) roundTrip(box);
    List<?> contents = (List<?>) copy.value;
    assertThat(contents.get(0)).isSameAs(copy);
    assertThat(contents.get(1)).hasToString("[1, 17, 512]");
  }

  @Test
  void constantsKeepTheirIdentity() {
    assertThat(roundTrip(TICK)).isSameAs(TICK);
    assertThat(((TreeSet<?>) roundTrip(new TreeSet<>(BY_ID))).comparator()).isSameAs(BY_ID);
  }

  @Test
  void lambdasReadTheCopyOfWhatTheyCaptured() {
    Desk desk = new Desk();
    desk.waiting.add(new Job(1, Kind.SMALL));
    Desk copy = (Desk) roundTrip(desk);
    copy.waiting.add(new Job(2, Kind.SMALL));
    assertThat(copy.length.getAsInt()).isEqualTo(2);
    assertThat(copy.waiting.peek().id()).isEqualTo(2);
  }

  @Test
  void aLongChainIsWrittenUpToTheLimit() {
    Box chain = null;
    for (int i = 0; i < 20_000; i++) {
      chain = new Box(chain);
    }
    assertThat(codec.encode(roundTrip(chain))).isEqualTo(codec.encode(chain));
    for (int i = 0; i < Codec.MAX_DEPTH; i++) {
      chain = new Box(chain);
    }
    Box tooLong = chain;
    assertThatThrownBy(() -> codec.encode(tooLong)).hasMessageContaining("nested more than");
  }

  @Test
  void classesOffTheAllowListAreNeitherWrittenNorRead() throws ReflectiveOperationException {
    // By its name, since a library that the model's code names is allowed.
    Object foreign =
        Class.forName("org.apache.commons.math3.util.Incrementor").getConstructor().newInstance();
    assertThatThrownBy(() -> codec.encode(new Box(foreign)))
        .hasMessageContaining("field value holds a org.apache.commons.math3.util.Incrementor");
    byte[] bytes =
        new Codec(new AllowList(CodecTest.class, List.of("org.apache.commons.math3")), null)
            .encode(foreign);
    assertThatThrownBy(() -> codec.decode(bytes, Object.class))
        .hasMessageContaining("not part of the model");
  }

  @Test
  void aMessageTypeThatCannotTravelIsNamed() {
    assertThat(new MessageTypes(codec.allowed).obstacle(Printer.class))
        .contains("field targets of message Print is a java.io.FileWriter");
  }
}
