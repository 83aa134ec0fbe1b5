/** The parallel engine. */
open module org.rivalsim.meta {
  requires transitive org.rivalsim.core;
  requires transitive pekko.actor;
  requires transitive pekko.actor.typed;
  requires org.rivalsim.gvt;
  requires org.slf4j;
  requires scala.library;
  requires static org.jspecify;
  requires static pekko.stream;

  exports org.rivalsim.parallel;
}
