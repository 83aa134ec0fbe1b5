package org.rivalsim.cluster.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.Ref;
import org.rivalsim.Simulation;
import org.rivalsim.SimulationObject;
import org.rivalsim.internal.event.Address;
import org.rivalsim.internal.model.Blueprint;

class PackerTest {
  private static final Order STANDING = new Order(7, Size.LARGE, null, null);

  enum Size {
    SMALL,
    LARGE {}
  }

  record Order(int id, Size size, Ref<?> from, Object note) {}

  record Pair(Object one, Object other) {}

  record Every(boolean a, byte b, short c, char d, int e, long f, float g, double h) {}

  static final class Shop extends SimulationObject<Object> {
    @Override
    protected void receive(Object message) {}
  }

  private final Blueprint run = new Blueprint(Simulation.of(world -> world.add("shop", Shop::new)));
  private final Codec codec = new Codec(new AllowList(PackerTest.class, List.of()), run);
  private final Address<?> shop = run.address(0);

  private byte[] pack(List<Object> messages) {
    return Packer.write(
        codec,
        messages.size(),
        0,
        out -> {
          for (Object message : messages) {
            out.message(message);
          }
        });
  }

  private List<Object> roundTrip(List<Object> messages) {
    byte[] frame = pack(messages);
    return codec.read(
        frame,
        decoder -> {
          int count = decoder.integer();
          Unpacker in = new Unpacker(decoder, frame, frame.length);
          List<Object> read = new ArrayList<>();
          while (read.size() < count) {
            read.add(in.message());
          }
          return read;
        });
  }

  @Test
  void messagesComeBackEqual() {
    Object chain = "end";
    for (int link = 0; link < 500; link++) {
      chain = new Order(link, null, null, chain);
    }
    List<Object> messages =
        List.of(
            new Every(true, (byte) -1, (short) -2, '\uffff', -3, Long.MIN_VALUE, -0.0f, Double.NaN),
            new Every(
                false, (byte) 1, (short) 2, 'a', Integer.MAX_VALUE, Long.MAX_VALUE, 1, -1e300),
            Size.LARGE,
            "text",
            shop,
            new Order(1, Size.SMALL, shop, List.of(1, 2)),
            chain);
    assertThat(roundTrip(messages)).isEqualTo(messages);
  }

  @Test
  void aCreatedObjectKeepsItsNameAndBirth() {
    List<Object> read =
        roundTrip(
            List.of(
                shop.child(0, "van", 5, Address.NO_BUCKET),
                shop.child(1, "car", 6, 0),
                shop.child(2, "van", 7, 255)));
    assertThat(read.stream().map(one -> one + " " + ((Address<?>) one).birth))
        .containsExactly("van 5", "car 6", "van 7");
  }

  @Test
  void aConstantAndAnAliasKeepTheirIdentity() {
    Order twice = new Order(2, Size.SMALL, shop, null);
    List<Object> read =
        roundTrip(List.of(new Order(1, null, null, STANDING), new Pair(twice, twice)));
    assertThat(((Order) read.get(0)).note()).isSameAs(STANDING);
    assertThat(((Pair) read.get(1)).one()).isEqualTo(twice).isSameAs(((Pair) read.get(1)).other());
  }

  @Test
  void aSmallRecordTakesAByteForEachPart() {
    Order order = new Order(1, Size.SMALL, shop, null);
    assertThat(pack(List.of(order, order)).length - pack(List.of(order)).length).isEqualTo(7);
  }
}
