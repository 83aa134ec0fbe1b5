package org.rivalsim.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.rivalsim.InputException;
import org.rivalsim.Simulation;
import org.rivalsim.cluster.internal.Fingerprint;
import org.rivalsim.cluster.internal.net.ChildJvms;
import org.rivalsim.internal.platform.Prerequisites;
import org.rivalsim.parallel.ParallelEngine;

/** Programs that are packed into one jar, or run on a JVM that lacks something. */
class PackagingTest {
  private static final ClassLoader OWN = PackagingTest.class.getClassLoader();

  @TempDir Path directory;

  @Test
  void whicheverReferenceConfSurvivesTheCauseIsNamed() throws IOException {
    List<URL> files = Collections.list(OWN.getResources("reference.conf"));
    assertThat(files).hasSizeGreaterThan(5);
    for (URL only : files) {
      ClassLoader unmerged =
          new ClassLoader(OWN) {
            @Override
            public Enumeration<URL> getResources(String name) throws IOException {
              return name.equals("reference.conf")
                  ? Collections.enumeration(List.of(only))
                  : super.getResources(name);
            }
          };
      assertThatThrownBy(() -> Prerequisites.pekkoDefaults(unmerged), "with %s", only)
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("reference.conf", "not merged");
    }
    assertThat(Prerequisites.pekkoDefaults(OWN).hasPath("pekko.cluster.seed-nodes")).isTrue();
  }

  @Test
  void aNestedJarStartsNoWorkersButHasItsChecksums() throws Exception {
    try (URLClassLoader launcher = nestedJar();
        var children = new ChildJvms()) {
      Class<?> main = launcher.loadClass("Packed");
      assertThatThrownBy(() -> children.start(main, List.of(), List.of()))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("nested jar", "packed.jar");
      assertThat(Fingerprint.of(List.of(main), List.of()))
          .isEqualTo(Fingerprint.of(List.of(), List.of(directory), List.of()));
    }
  }

  @Test
  void aMissingModuleIsNamed() throws Exception {
    assertThat(outputOfTwoNodes("--limit-modules=java.se"))
        .contains("InputException", "lacks the module jdk.unsupported");
  }

  @Test
  @EnabledForJreRange(minVersion = 23)
  void aDenialOfUnsafeIsNamed() throws Exception {
    assertThat(outputOfTwoNodes("--sun-misc-unsafe-memory-access=deny"))
        .contains("InputException", "--sun-misc-unsafe-memory-access=allow");
  }

  static final class TwoNodes {
    private TwoNodes() {}

    public static void main(String[] arguments) {
      Simulation.of(world -> {}).run(ClusterEngine.of(ParallelEngine.create()).nodes(2));
    }
  }

  private static String outputOfTwoNodes(String option) throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                option,
                "-cp",
                System.getProperty("java.class.path"),
                TwoNodes.class.getName())
            .redirectErrorStream(true)
            .start();
    return String.join("\n", jvm.inputReader().lines().toList());
  }

  /** As under a launcher, the class's location is a URL that stands for no file. */
  private URLClassLoader nestedJar() throws IOException {
    var type = new ClassWriter(0);
    type.visit(Opcodes.V17, 0, "Packed", null, "java/lang/Object", null);
    Files.write(directory.resolve("Packed.class"), type.toByteArray());
    Path jar = directory.resolve("packed.jar");
    try (var out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("Packed.class"));
      Files.copy(directory.resolve("Packed.class"), out);
    }
    return new URLClassLoader(new URL[] {URI.create("jar:" + jar.toUri() + "!/").toURL()});
  }
}
