package org.rivalsim.cli.internal.command;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.scenario.ModelCatalog;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "models", description = "List models with their parameters and defaults.")
public final class ModelsCommand implements Callable<Integer> {
  private static final int MAX_DEFAULT_SHOWN = 24;

  private record Entry(String name, String description, double until, List<Parameter> parameters) {}

  @Parameters(arity = "0..1", paramLabel = "MODEL", description = "Only this model.")
  private @Nullable String name;

  @Option(names = "--classpath", paramLabel = "PATH", description = "Your own models.")
  private List<String> classpath = new ArrayList<>();

  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    var catalog = ModelCatalog.including(name == null ? "" : name, classpath);
    Collection<ModelProvider> models = name == null ? catalog.all() : List.of(catalog.find(name));
    List<Entry> entries =
        models.stream()
            .map(m -> new Entry(m.name(), m.description(), m.defaultUntil(), m.parameters()))
            .toList();
    console.answer(Map.of("models", entries), out -> entries.forEach(entry -> print(entry, out)));
    return ExitStatus.DONE;
  }

  private void print(Entry model, PrintWriter out) {
    out.println(Text.printable(model.name() + ": " + model.description()));
    var rows = new ArrayList<List<String>>();
    for (Parameter parameter : model.parameters()) {
      String value = parameter.defaultValue().strip().replaceAll("\\s+", " ");
      if (name == null && value.length() > MAX_DEFAULT_SHOWN) {
        value = value.substring(0, MAX_DEFAULT_SHOWN - 3) + "...";
      }
      rows.add(List.of(parameter.name(), value.isEmpty() ? "-" : value, parameter.help()));
    }
    String until = Double.isFinite(model.until()) ? "End of the run" : "Runs until nothing is left";
    rows.add(List.of("--until", Text.exact(model.until()), until));
    Text.table(out, 3, rows);
    out.println();
  }
}
