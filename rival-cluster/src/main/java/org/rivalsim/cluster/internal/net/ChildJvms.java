package org.rivalsim.cluster.internal.net;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * JVMs that end when this one does, however it ends. Each child's standard input is a pipe that
 * only this process holds, and a child halts when the pipe closes, as it does even on SIGKILL.
 */
public final class ChildJvms implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ChildJvms.class);
  private static final String LOGGING = "logback.configurationFile";
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final List<Process> children = new CopyOnWriteArrayList<>();
  private final Thread onExit = new Thread(this::killAll, "rival-end-nodes");

  public ChildJvms() {
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** Starts a JVM like this one. It must call {@link #whenOrphaned}. */
  public Process start(Class<?> main, List<Path> extraClassPath, List<String> arguments) {
    return start(main, extraClassPath, arguments, line -> LOG.info("A node printed: {}", line));
  }

  /** The same, with a reader for the lines of its standard output. */
  public Process start(
      Class<?> main, List<Path> extraClassPath, List<String> arguments, Consumer<String> output) {
    requireOnClassPath(main, extraClassPath);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(ChildJvms::isInherited)
        .forEach(command::add);
    // A program may have set this after it started.
    Optional.ofNullable(System.getProperty(LOGGING))
        .ifPresent(file -> command.add("-D" + LOGGING + "=" + file));
    command.add("-cp");
    command.add(
        Stream.concat(
                Stream.of(System.getProperty("java.class.path")),
                extraClassPath.stream().map(Path::toString))
            .collect(Collectors.joining(File.pathSeparator)));
    command.add(main.getName());
    command.addAll(arguments);
    // An orphan can still say why it ends.
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // Their options are among the inherited ones.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    try {
      Process child = builder.start();
      children.add(child);
      // Standard output belongs to the result.
      daemon("rival-node-output", () -> drain(child.getInputStream(), output));
      return child;
    } catch (IOException failed) {
      throw new SimulationException("Cannot start a node: " + failed.getMessage(), failed);
    }
  }

  /** A child has this JVM's class path, but not the class loaders that a launcher has made. */
  private static void requireOnClassPath(Class<?> main, List<Path> extraClassPath) {
    String file = main.getName().replace('.', '/') + ".class";
    try {
      URL[] extra = new URL[extraClassPath.size()];
      for (int at = 0; at < extra.length; at++) {
        extra[at] = extraClassPath.get(at).toUri().toURL();
      }
      try (var asInChild = new URLClassLoader(extra, ClassLoader.getSystemClassLoader())) {
        if (asInChild.getResource(file) == null) {
          throw new InputException(
              "Cannot start workers, since Rival is not on the class path: it was loaded from %s. A new JVM cannot read a nested jar, or use a launcher's class loader. Unpack the program or shade it into one jar, or start the workers yourself and listen for them."
                  .formatted(main.getResource("/" + file)));
        }
      }
    } catch (IOException failed) {
      throw new SimulationException("Cannot start a node: " + failed.getMessage(), failed);
    }
  }

  /** In a child: runs the action when the parent has gone. */
  public static void whenOrphaned(Runnable action) {
    daemon(
        "rival-parent-watch",
        () -> {
          drain(System.in, line -> {});
          action.run();
        });
  }

  @Override
  public void close() {
    killAll();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      LOG.debug("The JVM is exiting", exiting);
    }
  }

  private void killAll() {
    children.forEach(Process::destroyForcibly);
    try {
      for (Process child : children) {
        child.waitFor(GRACE.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Debuggers, recorders and class archives claim a port or a file that only one JVM can have. */
  private static boolean isInherited(String option) {
    return Stream.of(
            "-agentlib",
            "-javaagent",
            "-Xrunjdwp",
            "-Dcom.sun.management",
            "-XX:StartFlightRecording",
            "-XX:ArchiveClassesAtExit")
        .noneMatch(option::startsWith);
  }

  private static void drain(InputStream from, Consumer<String> lines) {
    try {
      new BufferedReader(new InputStreamReader(from, java.nio.charset.Charset.defaultCharset()))
          .lines()
          .forEach(lines);
    } catch (UncheckedIOException closed) {
      LOG.debug("A pipe between nodes closed", closed);
    }
  }

  private static void daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
  }
}
