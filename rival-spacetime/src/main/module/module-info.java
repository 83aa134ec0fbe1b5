/** The space-time engine and time-parallel algorithms. */
open module org.rivalsim.spacetime {
  requires transitive org.rivalsim.core;
  requires static org.jspecify;

  exports org.rivalsim.spacetime;
  exports org.rivalsim.timeparallel;
}
