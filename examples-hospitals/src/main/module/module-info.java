/** A region of hospitals. */
open module org.rivalsim.examples.hospitals {
  requires transitive org.rivalsim.process;
  requires static org.jspecify;

  exports org.rivalsim.examples.hospitals;

  provides org.rivalsim.spi.ModelProvider with
      org.rivalsim.examples.hospitals.RegionProvider;
}
