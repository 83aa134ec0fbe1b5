package org.rivalsim.cluster.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.rivalsim.InputException;

/** Addresses are only parsed here: none is bound, called or looked up. */
class EndpointTest {
  private static final String ARTERY = "pekko.remote.artery.";
  private static final Endpoint OUTSIDE = Endpoint.LOOPBACK.at("192.0.2.1:7355");

  private static Config artery(Endpoint endpoint) {
    return Remoting.config(endpoint).getConfig("pekko.remote.artery");
  }

  private static void setProperties(Map<String, String> settings) {
    settings.forEach((key, value) -> System.setProperty(ARTERY + key, value));
    ConfigFactory.invalidateCaches();
  }

  @AfterEach
  void clearProperties() {
    System.getProperties().keySet().removeIf(key -> key.toString().startsWith(ARTERY));
    ConfigFactory.invalidateCaches();
  }

  @Test
  void anAddressBeyondLoopbackNeedsTlsOrConsent() {
    Endpoint local = Endpoint.LOOPBACK.at("127.0.0.1:7355");
    for (Endpoint open : List.of(OUTSIDE, local.boundTo("0.0.0.0"), OUTSIDE.boundTo("127.0.0.1"))) {
      assertThatThrownBy(open::requireProtected)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("mutual TLS");
      assertThat(artery(open.allowingInsecure()).getString("transport")).isEqualTo("tcp");
    }
  }

  @Test
  void defaultsToLoopbackWithoutJavaSerialization() {
    Config config = Remoting.config(Endpoint.LOOPBACK);
    assertThat(config.getString(ARTERY + "canonical.hostname")).isEqualTo("127.0.0.1");
    assertThat(config.getString(ARTERY + "bind.hostname")).isEqualTo("127.0.0.1");
    assertThat(config.getBoolean("pekko.actor.allow-java-serialization")).isFalse();
  }

  @Test
  void bindsApartFromWhatItAdvertises() {
    Config artery = artery(OUTSIDE.allowingInsecure().boundTo("0.0.0.0:9000"));
    assertThat(artery.getObject("canonical").unwrapped())
        .isEqualTo(Map.of("hostname", "192.0.2.1", "port", 7355));
    assertThat(artery.getString("bind.hostname")).isEqualTo("0.0.0.0");
    assertThat(artery.getInt("bind.port")).isEqualTo(9000);
    assertThat(OUTSIDE.boundTo("::").bindAddress()).hasToString("[::]:7355");
    assertThatThrownBy(() -> OUTSIDE.boundTo("0.0.0.0:0")).hasMessageContaining("free port");
  }

  @Test
  void pekkosBindPropertyMeetsTheSameGuard() {
    setProperties(Map.of("bind.hostname", "0.0.0.0", "bind.port", "9000"));
    assertThatThrownBy(() -> artery(Endpoint.LOOPBACK))
        .hasMessageStartingWith("0.0.0.0:9000 is not a loopback address");
    assertThat(artery(OUTSIDE.allowingInsecure()).getString("bind.hostname")).isEqualTo("0.0.0.0");
  }

  @Test
  void noPropertyOpensARunsOwnNodes() {
    String mutual = "ssl.config-ssl-engine.require-mutual-authentication";
    setProperties(Map.of("bind.hostname", "0.0.0.0", "transport", "tcp", mutual, "off"));
    Config artery = artery(Endpoint.ownNodes());
    assertThat(artery.getString("bind.hostname")).isEqualTo("127.0.0.1");
    assertThat(artery.getString("transport")).isEqualTo("tls-tcp");
    assertThat(artery.getBoolean(mutual)).isTrue();
  }

  @Test
  void refusesWhatIsNotHostAndPort() {
    assertThatThrownBy(() -> HostPort.parse("host:70000")).hasMessageContaining("65535");
    for (String address : List.of("", "host", ":1", "host:", "a b:1", "[1.2]:1")) {
      assertThatThrownBy(() -> Endpoint.LOOPBACK.at(address)).hasMessageContaining("HOST:PORT");
    }
    assertThatThrownBy(() -> Endpoint.LOOPBACK.at("::1:7355")).hasMessageContaining("brackets");
    assertThatThrownBy(() -> Endpoint.LOOPBACK.at("[fe80::1%eth0]:1")).hasMessageContaining("zone");
    assertThatThrownBy(Endpoint.LOOPBACK.at("0.0.0.0:1").allowingInsecure()::requireProtected)
        .hasMessageContaining("--bind");
  }

  @Test
  void spellingsOfOneHostAreOneAddress() {
    assertThat(HostPort.parse("[::1]:1").canonicalHost())
        .isEqualTo(HostPort.parse("[0:0::0001]:1").canonicalHost());
    assertThat(HostPort.parse(" Alpha.Example:1 ").canonicalHost()).isEqualTo("alpha.example");
  }

  @Test
  void namesThatNoUriCanHoldAreNotGivenToPekko() {
    for (String name : List.of("my_node", "my_node.example", "node.1st", "-node")) {
      assertThat(HostPort.parse(name, 1).isUriName()).as(name).isFalse();
    }
  }

  @Test
  void aSeedMustBeAbleToCallBack() {
    Endpoint self = Endpoint.LOOPBACK.allowingInsecure();
    assertThatThrownBy(() -> self.requireSeed(OUTSIDE)).hasMessageContaining("--listen");
    assertThatThrownBy(() -> self.requireSeed(self)).hasMessageContaining("needs the port");
  }
}
