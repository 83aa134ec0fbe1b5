package org.rivalsim.cli.internal.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rivalsim.Model;
import org.rivalsim.cluster.ModelSource;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameters;

/**
 * A scenario's model as another process finds it: by name, with the same parameters.
 *
 * @param parameters as {@link Parameters#store} gives them
 * @param classpath the entries of {@code --classpath}, of which a node uses those that it has
 * @param files the files that the model read
 */
public record NamedModel(String name, String parameters, List<String> classpath, List<String> files)
    implements ModelSource {
  public static NamedModel of(Scenario scenario) {
    return new NamedModel(
        scenario.model(),
        scenario.parameters().store(),
        names(scenario.classpath()),
        names(scenario.parameters().inputFiles()));
  }

  private static List<String> names(List<Path> paths) {
    return paths.stream().map(path -> path.toAbsolutePath().toString()).toList();
  }

  public ModelProvider provider() {
    return new ModelCatalog(
            classpath.stream().filter(entry -> Files.exists(Path.of(entry))).toList())
        .find(name);
  }

  @Override
  public Model model() {
    return provider().recreate(Parameters.restore(parameters));
  }

  @Override
  public List<Path> inputs() {
    return files.stream().map(Path::of).toList();
  }
}
