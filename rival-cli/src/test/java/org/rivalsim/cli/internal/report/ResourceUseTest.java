package org.rivalsim.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResourceUseTest {
  private static String headline(double... utilizations) {
    List<ResourceUse.Use> uses =
        IntStream.range(0, utilizations.length)
            .mapToObj(
                site -> new ResourceUse.Use("docks", "depot-" + site, utilizations[site], 1, 1))
            .toList();
    return new ResourceUse(uses).bottleneck().orElseThrow().headline();
  }

  @Test
  void aSiteIsNamedOnlyIfItLeadsTheNextClearly() {
    assertThat(headline(0.75, 0.7, 0.6, 0.6, 0.5)).isEqualTo("Bottleneck: docks at depot-0.");
    assertThat(headline(0.75, 0.749, 0.6, 0.6, 0.5)).isEqualTo("Bottleneck: docks.");
  }
}
