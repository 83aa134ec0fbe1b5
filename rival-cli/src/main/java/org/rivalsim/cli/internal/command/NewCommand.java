package org.rivalsim.cli.internal.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Callable;
import org.rivalsim.cli.internal.output.Text;
import org.rivalsim.cli.internal.starter.Installation;
import org.rivalsim.cli.internal.starter.StarterProject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "new", description = "Make a Maven project with a model and a test.")
public final class NewCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "DIR", description = "A new or empty directory.")
  private Path directory = Path.of("");

  @Mixin private Console console = new Console();

  @Override
  public Integer call() {
    Installation rival = Installation.running();
    List<String> files = StarterProject.write(directory, rival);
    String start = Text.command(rival.command());
    String model = StarterProject.MODEL + " --until 10000";
    String place = directory.toString();
    List<String> commands =
        List.of(
            Text.command(List.of("cd", place.startsWith("-") ? "./" + place : place)),
            "mvn test",
            start + " run " + model + " --warmup auto --out results",
            start + " experiment " + model + " --vary tills=2..4 --minimize 'time in shop.mean'");
    var answer = new LinkedHashMap<String, Object>();
    answer.put("directory", directory.toAbsolutePath().normalize().toString());
    answer.put("files", files);
    answer.put("commands", commands);
    console.answer(answer, out -> print(files, commands, out));
    return ExitStatus.DONE;
  }

  private void print(List<String> files, List<String> commands, PrintWriter out) {
    out.println(Text.printable("Made a project in " + directory + ":"));
    files.forEach(file -> out.println("  " + file));
    out.println("\nTest its model, run it, and compare designs:\n");
    commands.forEach(command -> out.println("  " + Text.printable(command)));
  }
}
