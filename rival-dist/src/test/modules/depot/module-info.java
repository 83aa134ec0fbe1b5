/** A user's module, which opens and exports nothing. */
module depot {
  requires chores;
  requires org.rivalsim.cluster;
  requires org.rivalsim.process;
  requires org.rivalsim.testkit;
}
