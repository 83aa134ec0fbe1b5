package org.rivalsim.cluster.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.internal.model.Blueprint;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.internal.state.StableHash;

/** Checksums of the code and the files that a run's answer depends on, each under its name. */
public record Fingerprint(Map<String, Long> checksums) {
  private static final String VALUES = "the model's values";
  private static final String ENGINE = "Rival's engine";
  private static final String INCLUDED_MODELS = "class org.rivalsim.";

  /**
   * Of the classes in the jar or directory of each of these classes, and of the files' contents.
   */
  public static Fingerprint of(List<Class<?>> code, List<Path> inputs) {
    return of(code, List.of(), inputs);
  }

  /** The same, and of the classes in further jars and directories. */
  public static Fingerprint of(List<Class<?>> code, List<Path> classpath, List<Path> inputs) {
    Map<String, Long> checksums = new TreeMap<>();
    code.stream()
        .filter(type -> homeOf(type).isEmpty())
        .forEach(type -> addNestedJar(type, checksums));
    Stream<Path> homes = code.stream().flatMap(type -> homeOf(type).stream());
    for (Path home : Stream.concat(classpath.stream(), homes).distinct().toList()) {
      try {
        addClasses(home, checksums);
      } catch (IOException failed) {
        throw new InputException(
            "Cannot read the classes in " + home + ": " + FileErrors.reason(failed));
      }
    }
    for (Path input : inputs) {
      try {
        // By name, since nodes may keep their files in different places.
        checksums.merge("input file " + input.getFileName(), checksum(input), Long::sum);
      } catch (IOException failed) {
        throw new InputException(
            "Cannot read the input file " + input + ": " + FileErrors.reason(failed));
      }
    }
    return new Fingerprint(checksums);
  }

  /** The jar or directory from which the class was loaded. */
  private static Optional<Path> homeOf(Class<?> type) {
    java.security.CodeSource source = type.getProtectionDomain().getCodeSource();
    return pathOf(source == null ? null : source.getLocation());
  }

  static Optional<Path> pathOf(@Nullable URL location) {
    try {
      return location == null || !location.getProtocol().equals("file")
          ? Optional.empty()
          : Optional.of(Path.of(location.toURI()));
    } catch (URISyntaxException odd) {
      return Optional.empty();
    }
  }

  /** This and the objects that the model declared, which shows a build that is not repeatable. */
  Fingerprint and(Blueprint run) {
    long names = run.lookahead();
    for (int i = 0; i < run.size(); i++) {
      names = StableHash.combine(names, StableHash.of(run.address(i).name()));
    }
    Map<String, Long> more = new TreeMap<>(checksums);
    more.put("the list of objects that the model builds", names);
    more.put("having an output sink", run.simulation().output().isPresent() ? 1L : 0L);
    more.put("having a trace", run.simulation().trace().isPresent() ? 1L : 0L);
    run.simulation()
        .series()
        .ifPresent(series -> more.put("its time series", StableHash.of(series)));
    return new Fingerprint(more);
  }

  /** This and the values in a model or its source. */
  Fingerprint andValuesOf(Object model) {
    Map<String, Long> more = new TreeMap<>(checksums);
    more.put(VALUES, StableHash.ignoringOrder(model));
    return new Fingerprint(more);
  }

  /** This, but with the values that another has. */
  Fingerprint withValuesOf(Fingerprint other) {
    Map<String, Long> changed = new TreeMap<>(checksums);
    changed.compute(VALUES, (name, own) -> other.checksums.get(name));
    return new Fingerprint(changed);
  }

  /** This and the build of Rival that writes a checkpoint. */
  Fingerprint andEngine(Fingerprint engine) {
    Map<String, Long> more = new TreeMap<>(checksums);
    more.put(ENGINE, StableHash.of(engine.checksums));
    return new Fingerprint(more);
  }

  /**
   * Names what keeps a run from resuming the checkpoint that has this fingerprint. Rival's own
   * classes, with the included models, may differ between two builds of Rival, which give the same
   * answers. Under one engine they may not, since then the user has edited them.
   */
  Optional<String> obstacleToResuming(Fingerprint found) {
    // Classes that have been added since cannot be in use, unless another has changed too.
    Fingerprint run = found.withoutClassesBeyond(this);
    if (Objects.equals(checksums.get(ENGINE), run.checksums.get(ENGINE))) {
      return differenceFrom(run);
    }
    Fingerprint now = run.withoutRival();
    if (!checksums.containsKey(VALUES)) {
      now.checksums.remove(VALUES); // Format 1 has none for a model that it could not hash.
    }
    return withoutRival().differenceFrom(now);
  }

  /** Names what a node lacks of this, or has in another version. It may have further classes. */
  public Optional<String> differenceOnNode(Fingerprint found) {
    Fingerprint needed = withoutDescriptors();
    return needed.differenceFrom(found.withoutClassesBeyond(needed));
  }

  private Fingerprint withoutClassesBeyond(Fingerprint other) {
    return without(name -> name.startsWith("class ") && !other.checksums.containsKey(name));
  }

  private Fingerprint withoutRival() {
    return without(name -> name.equals(ENGINE) || name.startsWith(INCLUDED_MODELS))
        .withoutDescriptors();
  }

  /** A descriptor has no code, and its name does not show which module it belongs to. */
  private Fingerprint withoutDescriptors() {
    return without(name -> name.startsWith("class ") && name.endsWith("module-info"));
  }

  private Fingerprint without(Predicate<String> dropped) {
    Map<String, Long> rest = new TreeMap<>(checksums);
    rest.keySet().removeIf(dropped);
    return new Fingerprint(rest);
  }

  /** Names what is not the same in both; empty if all is. */
  public Optional<String> differenceFrom(Fingerprint other) {
    List<String> names =
        Stream.concat(checksums.keySet().stream(), other.checksums.keySet().stream())
            .distinct()
            .filter(name -> !Objects.equals(checksums.get(name), other.checksums.get(name)))
            .toList();
    if (names.isEmpty()) {
      return Optional.empty();
    }
    String more = names.size() > 3 ? " and " + (names.size() - 3) + " more" : "";
    return Optional.of(names.stream().limit(3).collect(Collectors.joining(", ")) + more);
  }

  private static void addClasses(Path home, Map<String, Long> checksums) throws IOException {
    if (Files.isDirectory(home)) {
      try (Stream<Path> files = Files.walk(home)) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          checksums.put(className(home.relativize(file).toString()), checksum(file));
        }
      }
    } else if (home.toString().endsWith(".jar")) {
      try (ZipFile jar = new ZipFile(home.toFile())) {
        addClasses(jar, checksums);
      }
    }
  }

  private static void addClasses(ZipFile jar, Map<String, Long> checksums) {
    jar.stream()
        .filter(entry -> entry.getName().endsWith(".class"))
        .forEach(entry -> checksums.put(className(entry.getName()), entry.getCrc()));
  }

  /** A jar within a jar has no path, but its launcher can open it, and keeps it open. */
  private static void addNestedJar(Class<?> type, Map<String, Long> checksums) {
    URL file = type.getResource("/" + type.getNestHost().getName().replace('.', '/') + ".class");
    try {
      if (file != null && file.openConnection() instanceof JarURLConnection nested) {
        addClasses(nested.getJarFile(), checksums);
      }
    } catch (IOException failed) {
      throw new InputException(
          "Cannot read the classes beside " + file + ": " + FileErrors.reason(failed));
    }
  }

  private static String className(String path) {
    return "class "
        + path.substring(0, path.length() - ".class".length()).replace('/', '.').replace('\\', '.');
  }

  /** CRC-32, which a jar already holds for each entry. It guards against mistakes, not forgery. */
  private static long checksum(Path file) throws IOException {
    try (CheckedInputStream in =
        new CheckedInputStream(Files.newInputStream(file), new java.util.zip.CRC32())) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.getChecksum().getValue();
    }
  }
}
