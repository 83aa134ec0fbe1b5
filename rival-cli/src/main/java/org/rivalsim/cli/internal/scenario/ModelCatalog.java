package org.rivalsim.cli.internal.scenario;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.Model;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.spi.ModelProvider;
import org.rivalsim.spi.Parameters;
import org.rivalsim.spi.Spelling;

/** The models that the command can run: its own, and those on {@code --classpath}. */
public final class ModelCatalog {
  private final List<Path> classpath;
  private final ClassLoader loader;
  private final Map<String, ModelProvider> providers = new TreeMap<>();

  /** The classes that each source file declares, by the name that the user gave the file. */
  private final Map<String, List<String>> declared = new HashMap<>();

  /** Also compiles the model, if that is a source file. */
  public static ModelCatalog including(String model, List<String> classpathOptions) {
    return new ModelCatalog(classpathOptions, SourceFile.isOne(model) ? List.of(model) : List.of());
  }

  /** Also makes the user's classes visible to this thread and the threads it starts. */
  public ModelCatalog(List<String> classpathOptions) {
    this(classpathOptions, List.of());
  }

  private ModelCatalog(List<String> classpathOptions, List<String> sources) {
    List<String> entries =
        classpathOptions.stream()
            .flatMap(option -> Stream.of(option.split(File.pathSeparator, -1)))
            .filter(entry -> !entry.isEmpty())
            .toList();
    List<Path> compiled =
        entries.stream()
            .filter(entry -> !SourceFile.isOne(entry))
            .flatMap(entry -> expand(entry).stream())
            .toList();
    var all = new ArrayList<Path>();
    for (String source :
        Stream.concat(sources.stream(), entries.stream().filter(SourceFile::isOne)).toList()) {
      SourceFile file = SourceFile.compile(Path.of(source), compiled);
      declared.put(source, file.classes());
      all.add(file.directory());
    }
    all.addAll(compiled);
    classpath = List.copyOf(all);
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    URL[] urls = classpath.stream().map(ModelCatalog::url).toArray(URL[]::new);
    loader = urls.length == 0 ? own : new URLClassLoader(urls, own);
    Thread.currentThread().setContextClassLoader(loader);
    try {
      // The user's come last, so theirs replaces an example of the same name.
      ServiceLoader.load(ModelProvider.class, loader).forEach(p -> providers.put(p.name(), p));
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException("--classpath: cannot load a model: " + e.getMessage(), e);
    }
  }

  public ClassLoader loader() {
    return loader;
  }

  public List<Path> classpath() {
    return classpath;
  }

  public Collection<ModelProvider> all() {
    return providers.values();
  }

  /** The name by which a catalog with this one's {@link #classpath} finds the model again. */
  public String nameOf(String model) {
    List<String> classes = declared.get(model);
    if (classes == null) {
      return model;
    }
    List<String> models = classes.stream().filter(this::isUsersModel).sorted().toList();
    String file = Path.of(model).getFileName().toString().replaceFirst("\\.\\w+$", "");
    for (Predicate<String> preferred :
        List.<Predicate<String>>of(
            name -> ("." + name).endsWith("." + file), name -> !name.contains("$"), name -> true)) {
      List<String> found = models.stream().filter(preferred).toList();
      if (found.size() == 1) {
        return found.get(0);
      }
    }
    throw new InputException(
        models.isEmpty()
            ? model + " has no class that implements Model or ModelProvider"
            : "%s has several models: %s. Name one, as in: %s --classpath %s"
                .formatted(
                    model, String.join(", ", models), Text.command(models.subList(0, 1)), model));
  }

  private boolean isUsersModel(String name) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      return !classpath.isEmpty()
          && loader.equals(type.getClassLoader())
          && (Model.class.isAssignableFrom(type) || ModelProvider.class.isAssignableFrom(type))
          && !Modifier.isAbstract(type.getModifiers())
          && !type.isAnonymousClass();
    } catch (ClassNotFoundException | LinkageError none) {
      return false;
    }
  }

  /**
   * Finds a model by its provider's name, the class name of a provider or model, or its source
   * file. A user's class {@code Traffic} is not taken for the included {@code traffic}.
   */
  public ModelProvider find(String model) {
    String name = nameOf(model);
    if (isUsersModel(name) && !isUsersProvider(name)) {
      return load(name);
    }
    ModelProvider exact = providers.get(name);
    if (exact != null) {
      return exact;
    }
    return all().stream()
        .filter(provider -> Spelling.same(provider.name(), name))
        .findFirst()
        .orElseGet(() -> load(name));
  }

  private boolean isUsersProvider(String name) {
    return all().stream()
        .anyMatch(
            one ->
                Spelling.same(one.name(), name) && loader.equals(one.getClass().getClassLoader()));
  }

  private ModelProvider load(String name) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (!ModelProvider.class.isAssignableFrom(type) && !Model.class.isAssignableFrom(type)) {
        throw new InputException(name + " implements neither Model nor ModelProvider");
      }
      if (type.isRecord() && !ModelProvider.class.isAssignableFrom(type)) {
        return new RecordProvider(type);
      }
      Constructor<?> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      Object made = constructor.newInstance();
      return made instanceof ModelProvider provider ? provider : new Plain(name, (Model) made);
    } catch (ClassNotFoundException e) {
      throw new InputException("unknown model '" + name + "'. " + likelyCause(name), e);
    } catch (InvocationTargetException e) {
      throw new SimulationException("creating " + name + " threw " + e.getCause(), e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new InputException(
          name + " must be a record, or have a constructor without arguments", e);
    } catch (LinkageError e) {
      throw new InputException("cannot load " + name + ": " + e, e);
    }
  }

  private String likelyCause(String name) {
    if (name.endsWith(".class") || name.endsWith(".jar")) {
      return "Name a source file, or a class and then its directory or jar with --classpath.";
    }
    if (name.endsWith(".conf") || name.endsWith(".json")) {
      return "A scenario follows its model, as in: rival run queueing --config " + name;
    }
    if (Spelling.isNear(name, providers.keySet())) {
      return Spelling.suggest(name, providers.keySet());
    }
    String known = " Known: " + String.join(", ", providers.keySet()) + ".";
    return classpath.isEmpty()
        ? "If it is your own, name its source file, or say where the class is with --classpath."
            + known
        : "No such class is on --classpath. Give its full name, with the package, and the directory"
            + " or jar that holds the top package."
            + known;
  }

  /** A model that takes no parameters. */
  private record Plain(String name, Model model) implements ModelProvider {
    @Override
    public String description() {
      return "A model from the class path";
    }

    @Override
    public Model create(Parameters parameters) {
      return model;
    }
  }

  /** As for {@code java}, an entry that ends in a star is every jar in that directory. */
  private static List<Path> expand(String entry) {
    boolean jars = entry.endsWith("*");
    Path path = Path.of(jars ? entry.substring(0, entry.length() - 1) : entry).toAbsolutePath();
    if (!Files.exists(path)) {
      throw new InputException("--classpath: " + entry + ": no such file or directory");
    }
    if (!jars) {
      return List.of(path);
    }
    var found = new ArrayList<Path>();
    try (var listing = Files.newDirectoryStream(path, "*.{jar,JAR}")) {
      listing.forEach(found::add);
    } catch (IOException e) {
      throw new InputException("--classpath: cannot list " + path, e);
    }
    return found.stream().sorted().toList();
  }

  private static URL url(Path path) {
    try {
      return path.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new InputException("--classpath: " + path + ": " + e.getMessage(), e);
    }
  }
}
