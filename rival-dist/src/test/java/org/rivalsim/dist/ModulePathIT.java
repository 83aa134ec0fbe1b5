package org.rivalsim.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.Configuration;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.module.ResolvedModule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Programs that are modules, with the archive's {@code lib} as their module path. */
@DisabledOnOs(OS.WINDOWS)
class ModulePathIT {
  private static final String PROVIDER = "org.rivalsim.spi.ModelProvider";

  @TempDir static Path directory;
  private static Installed rival;

  @BeforeAll
  static void install() throws IOException, InterruptedException {
    rival = Installed.in(directory.resolve("my rival"));
  }

  @Test
  void theTutorialRuns() throws IOException, InterruptedException {
    Path sources = Files.createDirectories(directory.resolve("sources/shop"));
    Files.writeString(
        sources.resolve("module-info.java"), "module shop { requires org.rivalsim.process; }");
    Path tutorial = Path.of("examples-hospitals/src/test/java/org/rivalsim/examples/tutorial");
    Files.copy(tutorial.resolve("Shop.java"), sources.resolve("Shop.java"));
    compile(sources.getParent(), "shop");
    assertThat(java("shop/org.rivalsim.examples.tutorial.Shop").out())
        .containsPattern("^0\\.(49|50)\\d+ \\+/- ");
  }

  @Test
  void closedModulesGiveOneAnswerOnEveryEngine() throws IOException, InterruptedException {
    compile(Path.of("rival-dist/src/test/modules"), "depot,chores");
    List<String> lines = java("depot/depot.Depots").out().lines().toList();
    assertThat(lines.get(0)).matches("digest \\p{XDigit}+ warnings \\[]");
    assertThat(lines.subList(1, 5)).containsOnly(lines.get(0));
    assertThat(lines.get(5)).contains("changed the static field Careless.starts");
  }

  @Test
  void everyJarNamesItsModule() throws IOException {
    try (Stream<Path> jars = Files.list(rival.lib())) {
      assertThat(jars.filter(jar -> jar.getFileName().toString().matches("(rival|examples)-.*")))
          .isNotEmpty()
          .allSatisfy(
              jar ->
                  assertThat(ModuleFinder.of(jar).findAll())
                      .singleElement()
                      .matches(module -> module.descriptor().name().startsWith("org.rivalsim.")));
    }
  }

  @Test
  void descriptorsExportTheApiAndProvideTheModels() throws IOException {
    for (ModuleReference module : described()) {
      ModuleDescriptor descriptor = module.descriptor();
      assertThat(descriptor.exports())
          .filteredOn(exported -> !exported.isQualified())
          .extracting(ModuleDescriptor.Exports::source)
          .as("exports of %s", descriptor.name())
          .containsExactlyInAnyOrderElementsOf(
              descriptor.packages().stream().filter(name -> !name.contains(".internal")).toList());
      assertThat(descriptor.provides().stream().flatMap(service -> service.providers().stream()))
          .as("models of %s", descriptor.name())
          .containsExactlyElementsOf(modelsListedIn(module));
    }
  }

  @Test
  void descriptorsRequireAllThatTheirClassesUse() throws IOException {
    ModuleFinder all = ModuleFinder.compose(ModuleFinder.ofSystem(), ModuleFinder.of(rival.lib()));
    List<String> names = all.findAll().stream().map(module -> module.descriptor().name()).toList();
    Configuration graph = Configuration.empty().resolve(all, ModuleFinder.of(), names);
    for (ModuleReference module : described()) {
      ResolvedModule resolved = graph.findModule(module.descriptor().name()).orElseThrow();
      Set<String> readable = new HashSet<>(module.descriptor().packages());
      resolved.reads().forEach(read -> readable.addAll(read.reference().descriptor().packages()));
      assertThat(packagesUsedBy(module))
          .as("packages that %s must be able to read", resolved.name())
          .isNotEmpty()
          .filteredOn(name -> !readable.contains(name))
          .isEmpty();
    }
  }

  private static Set<String> packagesUsedBy(ModuleReference module) throws IOException {
    try (var jar = new JarFile(new File(module.location().orElseThrow()))) {
      return new ClassFileImporter()
          .importJar(jar).stream()
              // A subcommand runs only in the command, on the class path.
              .filter(type -> !type.getPackageName().equals("org.rivalsim.examples.timeparallel"))
              .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
              .map(dependency -> dependency.getTargetClass().getBaseComponentType())
              .filter(type -> !type.isPrimitive())
              .map(JavaClass::getPackageName)
              .collect(toSet());
    }
  }

  private static List<ModuleReference> described() {
    List<ModuleReference> modules =
        ModuleFinder.of(rival.lib()).findAll().stream()
            .filter(module -> module.descriptor().name().matches("org\\.rivalsim\\.(?!cli).*"))
            .toList();
    assertThat(modules).isNotEmpty().allMatch(module -> module.descriptor().isOpen());
    return modules;
  }

  private static List<String> modelsListedIn(ModuleReference module) throws IOException {
    try (var reader = module.open();
        var list =
            reader.open("META-INF/services/" + PROVIDER).orElse(InputStream.nullInputStream())) {
      return new String(list.readAllBytes(), UTF_8).lines().toList();
    }
  }

  private static void compile(Path sources, String modules) {
    Path classes = directory.resolve("modules");
    Installed.tool(
            "javac",
            "-Xlint:all,-path,-missing-explicit-ctor",
            "-Werror",
            "-p",
            rival.lib(),
            "-d",
            classes,
            "--module-source-path",
            sources,
            "-m",
            modules)
        .succeeded();
  }

  private static Rival java(String main) throws IOException, InterruptedException {
    return rival
        .run(
            Map.of(),
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1",
            "-Dlogback.configurationFile=rival-logback.xml",
            "-p",
            rival.lib() + File.pathSeparator + directory.resolve("modules"),
            "-m",
            main,
            directory.resolve("checkpoints"))
        .succeeded();
  }
}
