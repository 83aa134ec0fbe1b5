package org.rivalsim.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The models of the space-time paper, under the protocols of the parallel engine. */
class SpaceTimeModelsTest {
  private static final List<String> PROTOCOLS =
      List.of("adaptive", "chandy-misra", "time-warp", "uds", "ltw", "time-driven");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sharks --set sectors=4 --set sharks=40 --set fish=80 --until 200",
        "diffusion --until 3"
      })
  void everyProtocolHostingAndWorkerCountGivesTheSequentialDigest(String model) {
    String expected = digest(model + " --protocol sequential");
    for (String protocol : PROTOCOLS) {
      for (String hosting : List.of("actors", "fused")) {
        for (int workers : List.of(1, 2, 5)) {
          String run =
              "%s --protocol %s --hosting %s --workers %d"
                  .formatted(model, protocol, hosting, workers);

          assertThat(digest(run)).as(run).isEqualTo(expected);
        }
      }
    }
  }

  private static String digest(String run) {
    return Rival.run("run " + run + " --json").json().get("digest").asText();
  }
}
