/** PHOLD. */
open module org.rivalsim.examples.benchmarks {
  requires transitive org.rivalsim.core;
  requires static org.jspecify;

  exports org.rivalsim.examples.phold;

  provides org.rivalsim.spi.ModelProvider with
      org.rivalsim.examples.phold.PholdProvider;
}
