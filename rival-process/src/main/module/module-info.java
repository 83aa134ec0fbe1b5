/** Processes and resources. */
open module org.rivalsim.process {
  requires transitive org.rivalsim.core;
  requires org.objectweb.asm.commons;
  requires static org.jspecify;

  exports org.rivalsim.process;
}
