package org.rivalsim.cli.internal.experiment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.rivalsim.Simulation;
import org.rivalsim.cli.internal.output.OutDirectory;
import org.rivalsim.cli.internal.scenario.BranchPoint;
import org.rivalsim.cli.internal.scenario.Scenario;
import org.rivalsim.cluster.internal.Fingerprint;
import org.rivalsim.internal.experiment.Observation;
import org.rivalsim.internal.state.StableHash;

/**
 * The finished runs of an experiment, a line for each, from which it goes on after an interruption.
 * The file is named for all that decides the runs' answers, so no other experiment reads it.
 */
public final class Journal implements AutoCloseable {
  private static final int CHECKSUM_LENGTH = 8;

  private final Path file;
  private final OutputStream out;
  private int restored;

  /** Hands over the runs that the journal holds, and drops whatever follows a damaged line. */
  public Journal(
      OutDirectory directory,
      List<Scenario> scenarios,
      @Nullable BranchPoint branch,
      Consumer<Observation> earlier) {
    long identity = identity(BranchPoint.withBase(scenarios, branch), branch);
    file = directory.file("experiment-%016x.journal".formatted(identity));
    try {
      if (Files.exists(file)) {
        long intact = replay(earlier);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.truncate(intact);
        }
      }
      out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  /** How many runs it held. */
  public int restored() {
    return restored;
  }

  public void append(Observation observation) {
    String text = Messages.write(Messages.plain(observation));
    try {
      out.write((checksum(text) + text + "\n").getBytes(ISO_8859_1));
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  /** For when the results are safe. The same command then starts afresh. */
  public void delete() {
    close();
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  @Override
  public void close() {
    try {
      out.close();
      if (Files.exists(file) && Files.size(file) == 0) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw OutDirectory.unwritable(file, e);
    }
  }

  /** Returns the length of the lines that are whole. */
  private long replay(Consumer<Observation> earlier) throws IOException {
    long size = Files.size(file);
    long intact = 0;
    var runs = new HashSet<List<Integer>>();
    try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String text = line.substring(Math.min(line.length(), CHECKSUM_LENGTH));
        if (intact + line.length() >= size || !line.startsWith(checksum(text))) {
          break;
        }
        Observation observation = Messages.restored(Messages.read(text, Observation.class));
        earlier.accept(observation);
        runs.add(List.of(observation.scenario(), observation.replication()));
        intact += line.length() + 1;
      }
    }
    restored = runs.size();
    return intact;
  }

  private static String checksum(String text) {
    var crc = new CRC32();
    crc.update(text.getBytes(ISO_8859_1));
    return "%08x".formatted(crc.getValue());
  }

  private static long identity(List<Scenario> scenarios, @Nullable BranchPoint branch) {
    var parts = new ArrayList<Object>();
    if (branch != null) {
      parts.add(branch.time());
    }
    for (Scenario scenario : scenarios) {
      Simulation run = scenario.simulation();
      parts.add(List.of(scenario.model(), scenario.parameters().toMap(), run.series()));
      parts.add(List.of(run.until(), run.warmup(), run.seed(), run.ticksPerUnit()));
    }
    Scenario first = scenarios.get(0);
    List<Path> inputs =
        scenarios.stream()
            .flatMap(one -> one.parameters().inputFiles().stream())
            .distinct()
            .toList();
    parts.add(inputs.stream().map(input -> input.toAbsolutePath().normalize().toString()).toList());
    List<Class<?>> code =
        List.of(first.simulation().model().getClass(), Simulation.class, Journal.class);
    parts.add(Fingerprint.of(code, first.classpath(), inputs).checksums());
    return StableHash.of(parts);
  }
}
