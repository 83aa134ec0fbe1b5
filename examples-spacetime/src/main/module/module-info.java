/** Sharks, diffusion and time-parallel models. Their subcommand needs the class path. */
open module org.rivalsim.examples.spacetime {
  requires transitive org.rivalsim.spacetime;
  requires static org.jspecify;

  exports org.rivalsim.examples.diffusion;
  exports org.rivalsim.examples.sharks;
  exports org.rivalsim.examples.timeparallel;

  provides org.rivalsim.spi.ModelProvider with
      org.rivalsim.examples.sharks.SharksProvider,
      org.rivalsim.examples.diffusion.DiffusionProvider;
}
