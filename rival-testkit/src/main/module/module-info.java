/** Checks a model against the sequential engine. */
open module org.rivalsim.testkit {
  requires transitive org.rivalsim.meta;
  requires org.rivalsim.gvt;
  requires static org.jspecify;

  exports org.rivalsim.verify;
}
