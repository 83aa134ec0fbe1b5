package org.rivalsim.verify;

import java.util.List;
import java.util.stream.Collectors;

/**
 * What {@link Verifier#verify} found.
 *
 * @param digest the sequential run's digest; empty if a mistake kept that run from ending
 * @param events how many events the sequential run committed
 * @param findings the modelling mistakes in the order they showed, then any difference
 */
public record Verdict(String digest, long events, List<Finding> findings) {
  /** Copies the findings. */
  public Verdict {
    findings = List.copyOf(findings);
  }

  /** Whether the engine gave the sequential answer and no mistake was found. */
  public boolean same() {
    return findings.isEmpty();
  }

  @Override
  public String toString() {
    return same()
        ? "Same as the sequential run: " + events + " events, digest " + digest + "."
        : findings.stream().map(Finding::explanation).collect(Collectors.joining("\n"));
  }
}
