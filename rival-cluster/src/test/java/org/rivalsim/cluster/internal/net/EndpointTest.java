package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rivalsim.InputException;

class EndpointTest {
  @Test
  void anAddressBeyondLoopbackNeedsTlsOrConsent() {
    Endpoint outside = Endpoint.LOOPBACK.at("192.0.2.1:7355"); // Only parsed, never bound.
    assertThatThrownBy(outside::requireProtected)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("mutual TLS");
    assertThat(outside.allowingInsecure().config().getString("pekko.remote.artery.transport"))
        .isEqualTo("tcp");
  }

  @Test
  void defaultsToLoopbackWithoutJavaSerialization() {
    Config config = Endpoint.LOOPBACK.config();
    assertThat(config.getString("pekko.remote.artery.canonical.hostname")).isEqualTo("127.0.0.1");
    assertThat(config.getBoolean("pekko.actor.allow-java-serialization")).isFalse();
  }

  @Test
  void refusesWhatIsNotHostAndPort() {
    for (String address : List.of("", "host", ":1", "host:", "host:70000", "a b:1")) {
      assertThatThrownBy(() -> Endpoint.LOOPBACK.at(address)).hasMessageContaining("HOST:PORT");
    }
  }
}
