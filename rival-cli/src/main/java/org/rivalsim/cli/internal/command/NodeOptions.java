package org.rivalsim.cli.internal.command;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.scenario.ClusterSettings;
import org.rivalsim.cluster.internal.Setup;
import org.rivalsim.spi.Parameters;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The options that spread a run over nodes. */
final class NodeOptions {
  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "JVMs in the cluster, this one included. Without --listen it starts them here.")
  private int count = 1;

  @Option(
      names = "--dedicated-coordinator",
      description = "Keep all objects, or an experiment's runs, on the other nodes.")
  private boolean dedicated;

  @Option(names = "--placement", paramLabel = "P", description = "links (default), block or hash.")
  private String placement = "links";

  @Option(
      names = "--allow-package",
      paramLabel = "NAME",
      description = "Lets a library's classes travel between nodes and be saved. Repeatable.")
  private List<String> allowedPackages = new ArrayList<>();

  @Mixin private NetworkOptions network = new NetworkOptions();

  /** A command line without these options, which change no answer. */
  static List<String> removeFrom(List<String> words) {
    var own = CommandSpec.forAnnotatedObject(new NodeOptions()).optionsMap();
    var rest = new ArrayList<String>();
    for (Iterator<String> each = words.iterator(); each.hasNext(); ) {
      String word = each.next();
      OptionSpec option = own.get(word.split("=", 2)[0]);
      if (option == null) {
        rest.add(word);
      } else if (option.arity().min() > 0 && !word.contains("=")) {
        each.next();
      }
    }
    return rest;
  }

  ClusterSettings read() {
    if (count < 1 || count > Setup.MAX_NODES) {
      throw new InputException("--nodes: must be from 1 to " + Setup.MAX_NODES + ", not " + count);
    }
    if (network.listens() && count == 1) {
      throw new InputException("--listen: needs --nodes, the number of JVMs with this one");
    }
    if (dedicated && count == 1) {
      throw new InputException("--dedicated-coordinator: needs --nodes 2 or more");
    }
    if (!network.listens() && network.needsListen()) {
      throw new InputException("--bind, --key-store, --trust-store and --insecure need --listen");
    }
    String chosen =
        Parameters.of(Map.of("--placement", placement))
            .choice("placement", "links", "block", "hash");
    return new ClusterSettings(
        count,
        dedicated,
        network.listens() ? network.endpoint() : null,
        network.joinTimeout(),
        chosen,
        allowedPackages,
        null);
  }
}
