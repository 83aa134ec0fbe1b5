/** Runs on several JVMs, and checkpoints. */
open module org.rivalsim.cluster {
  requires transitive org.rivalsim.meta;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;
  requires java.management;
  requires jdk.unsupported;
  requires org.rivalsim.gvt;
  requires org.slf4j;
  requires pekko.cluster;
  requires pekko.remote;
  requires static org.jspecify;

  exports org.rivalsim.cluster;
}
