package org.rivalsim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.rivalsim.cli.internal.command.ExitStatus.BAD_INPUT;
import static org.rivalsim.cli.internal.command.ExitStatus.BUSY;
import static org.rivalsim.cli.internal.command.ExitStatus.FAILED;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import org.rivalsim.InputException;
import org.rivalsim.SimulationException;
import org.rivalsim.cli.internal.admin.ProgressLine;
import org.rivalsim.cli.internal.command.AdminCommand;
import org.rivalsim.cli.internal.command.ExperimentCommand;
import org.rivalsim.cli.internal.command.ModelsCommand;
import org.rivalsim.cli.internal.command.NewCommand;
import org.rivalsim.cli.internal.command.NodeCommand;
import org.rivalsim.cli.internal.command.ProfileCommand;
import org.rivalsim.cli.internal.command.ResumeCommand;
import org.rivalsim.cli.internal.command.RunCommand;
import org.rivalsim.cli.internal.command.SweepCommand;
import org.rivalsim.cli.internal.command.VerifyCommand;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cluster.internal.StopSignals;
import org.rivalsim.internal.platform.Busy;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the command, and the one place that turns failures into exit statuses. */
@Command(
    name = "rival",
    description = "Parallel discrete-event simulation, with the sequential answer.",
    version = "Rival 0.1.0",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      NewCommand.class,
      RunCommand.class,
      ExperimentCommand.class,
      VerifyCommand.class,
      ProfileCommand.class,
      SweepCommand.class,
      ModelsCommand.class,
      AdminCommand.class,
      NodeCommand.class,
      ResumeCommand.class,
    })
public final class Main {
  private static final int MAX_FRAMES = 12;

  private Main() {}

  /** Runs the command and exits with its status. */
  public static void main(String[] args) {
    System.getProperties().putIfAbsent("logback.configurationFile", "rival-logback.xml");
    if (ProgressLine.ON_TERMINAL) {
      System.setProperty("rival.clearLine", ProgressLine.CLEAR);
    }
    // Set up here, before Pekko's threads race to do it and SLF4J warns of that.
    LoggerFactory.getILoggerFactory();
    StopSignals.allow();
    var out = new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true);
    var err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
    if (List.of(args).contains("--json")) {
      // What a model prints must not land in the JSON.
      System.setOut(System.err);
    }
    System.exit(execute(out, err, args));
  }

  /** Runs the command in this JVM and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    var command = new CommandLine(new Main());
    ServiceLoader.load(Subcommand.class).forEach(command::addSubcommand);
    command
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((problem, unused) -> badUsage(problem, err))
        .setExecutionExceptionHandler((problem, unused, parsed) -> failed(problem, err));
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      err.println("rival: out of memory. Allow more, as in JAVA_OPTS=-Xmx8g.");
      return FAILED;
    } catch (LinkageError | StackOverflowError | AssertionError e) {
      return failed(e, err);
    } finally {
      Thread.currentThread().setContextClassLoader(loader);
      out.flush();
      err.flush();
    }
  }

  private static int badUsage(ParameterException problem, PrintWriter err) {
    CommandLine command = problem.getCommandLine();
    err.println("rival: " + Text.printable(String.valueOf(problem.getMessage())));
    if (!command.getSubcommands().isEmpty()) {
      command.usage(err);
    } else if (!UnmatchedArgumentException.printSuggestions(problem, err)) {
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int failed(Throwable problem, PrintWriter err) {
    if (!(problem instanceof InputException
        || problem instanceof SimulationException
        || problem instanceof UncheckedIOException)) {
      problem.printStackTrace(err);
      return FAILED;
    }
    err.println("rival: " + Text.printableLines(String.valueOf(problem.getMessage())));
    if (problem instanceof SimulationException && problem.getCause() != null) {
      printModelFrames(problem.getCause(), err);
    }
    if (Busy.caused(problem)) {
      return BUSY;
    }
    return problem instanceof InputException ? BAD_INPUT : FAILED;
  }

  /** The top of the trace is the model's own code, which is what its author needs to see. */
  private static void printModelFrames(Throwable thrown, PrintWriter err) {
    Arrays.stream(thrown.getStackTrace())
        .dropWhile(frame -> frame.getClassName().startsWith("org.rivalsim.internal."))
        .takeWhile(frame -> !frame.getClassName().equals("org.rivalsim.EngineHooks"))
        .limit(MAX_FRAMES)
        .forEach(frame -> err.println("    at " + frame));
  }
}
