/** Estimates global virtual time for the parallel engine. It has no API. */
open module org.rivalsim.gvt {
  requires org.rivalsim.core;
  requires pekko.actor.typed;
  requires static org.jspecify;
}
