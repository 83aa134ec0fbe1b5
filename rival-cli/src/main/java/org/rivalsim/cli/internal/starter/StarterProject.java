package org.rivalsim.cli.internal.starter;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.cli.internal.output.Assets;
import org.rivalsim.internal.output.FileErrors;

/**
 * Writes a small Maven project. It names the jars of the running Rival by their paths, so that it
 * builds although no Maven repository has Rival, and with the same Rival as the command.
 */
public final class StarterProject {
  public static final String MODEL = "src/main/java/shop/Shop.java";

  /** The name and version of each jar that a model and its tests need, in one JVM. */
  private static final Pattern NEEDED =
      Pattern.compile(
          "(rival-(?:core|process|gvt|meta|testkit)|asm.*?|commons-.*?|config|jspecify|logback-.*?"
              + "|pekko-(?:actor|slf4j).*?|scala-library|slf4j-api|stax2-api|woodstox-core|zstd-jni)"
              + "-(\\d[-\\d.]*)\\.jar");

  private StarterProject() {}

  /** Returns the paths of the files, within the directory. No file is ever replaced. */
  public static List<String> write(Path directory, Installation rival) {
    var files = new LinkedHashMap<String, String>();
    files.put("pom.xml", pom(directory, rival));
    files.put(MODEL, template("Shop.java"));
    files.put("src/test/java/shop/ShopTest.java", template("ShopTest.java"));
    files.put("src/main/resources/logback.xml", template("logback.xml"));
    try {
      requireEmpty(directory);
      for (var file : files.entrySet()) {
        Path path = directory.resolve(file.getKey());
        Files.createDirectories(path.toAbsolutePath().getParent());
        Files.writeString(path, file.getValue(), CREATE_NEW);
      }
    } catch (IOException e) {
      throw new InputException("cannot write in " + directory + ": " + FileErrors.reason(e), e);
    }
    return List.copyOf(files.keySet());
  }

  /** Hidden files, such as those of git, do not count. */
  private static void requireEmpty(Path directory) throws IOException {
    if (Files.isDirectory(directory)) {
      try (Stream<Path> files = Files.list(directory)) {
        if (files.anyMatch(file -> !file.getFileName().toString().startsWith("."))) {
          throw new InputException(directory + " is not empty. Name a new directory.");
        }
      }
    } else if (Files.exists(directory)) {
      throw new InputException(directory + " is a file. Name a new directory.");
    }
  }

  private static String pom(Path directory, Installation rival) {
    String name =
        String.valueOf(directory.toAbsolutePath().normalize().getFileName())
            .replaceAll("[^A-Za-z0-9_]+", "-")
            .replaceAll("^-|-$", "");
    String dependencies =
        rival.jars().stream()
            .map(NEEDED::matcher)
            .filter(Matcher::matches)
            .map(StarterProject::dependency)
            .collect(Collectors.joining());
    String lib =
        rival.lib().toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return template("pom.xml")
        .formatted(name.isEmpty() ? "shop" : name, lib, dependencies.stripTrailing());
  }

  private static String dependency(Matcher jar) {
    return """
        <dependency>
          <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
          <scope>system</scope><systemPath>${rival.lib}/%s</systemPath>
        </dependency>
    """
        .formatted(
            jar.group(1).startsWith("rival-") ? "org.rivalsim" : "org.rivalsim.lib",
            jar.group(1),
            jar.group(2),
            jar.group());
  }

  private static String template(String name) {
    return Assets.text("starter/" + name + ".txt");
  }
}
