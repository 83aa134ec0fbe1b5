package org.rivalsim.cli.internal.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.Output;
import org.rivalsim.SimulationException;
import org.rivalsim.cluster.ResumableOutput;
import org.rivalsim.internal.stats.Values;

/**
 * Streams emitted records to CSV, one file for each channel. The columns are the record's fields,
 * so records of another shape on the same channel get a numbered file of their own.
 *
 * <p>If the JVM is told to exit, as by Ctrl-C, the files keep every record handed over, in whole
 * rows. That happens on another thread, hence the lock.
 */
public final class ChannelFiles implements ResumableOutput, AutoCloseable {
  private static final int MAX_FILES = 500;
  private static final int MAX_NAME = 60;

  private record Shape(String channel, List<String> columns) {}

  /** How far a file had been written at a checkpoint. Format 1 has no checksum. */
  private record Mark(Shape shape, String name, long bytes, @Nullable Long checksum) {}

  private static final ObjectMapper MARKS = new ObjectMapper();

  /** A slow run's rows wait this long in a buffer. A fast run fills its buffers sooner. */
  private static final long FLUSH_MILLIS = 20;

  private static final ScheduledExecutorService FLUSHER =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "rival-flush");
            thread.setDaemon(true);
            return thread;
          });

  private final OutDirectory directory;
  private final String suffix;
  private final Map<Shape, CsvFile> files = new HashMap<>();
  private final Map<Shape, String> names = new HashMap<>();
  private final Set<String> takenNames =
      new HashSet<>(Set.of("results", "statistics", "replications"));
  private final Thread onExit = new Thread(this::exiting, "rival-flush-output");
  private boolean exiting;
  private boolean flushIsDue;
  private @Nullable UncheckedIOException failedFlush;

  /** The suffix sets apart the files of one replication. */
  public ChannelFiles(OutDirectory directory, String suffix) {
    this.directory = directory;
    this.suffix = suffix;
    try {
      Runtime.getRuntime().addShutdownHook(onExit);
    } catch (IllegalStateException alreadyExiting) {
      exiting = true;
    }
  }

  /** The run goes on until the JVM halts, and a checkpoint may count on its rows: drop none. */
  synchronized void exiting() {
    exiting = true;
    files.values().forEach(CsvFile::flush);
  }

  @Override
  public synchronized void accept(Output output) {
    requireNoFailedFlush();
    var columns = new ArrayList<String>(List.of("time", "object"));
    var row = new ArrayList<@Nullable Object>(List.of(output.time(), output.object()));
    Object opened = Values.open(output.value());
    Map<?, ?> fields = opened instanceof Map<?, ?> map ? map : Map.of("value", output.value());
    fields.forEach(
        (key, value) -> {
          String name = Values.keyText(key);
          columns.add(columns.contains(name) ? "value." + name : name);
          Object cell = Values.open(value);
          row.add(
              cell instanceof Map<?, ?> || cell instanceof List<?> ? JsonText.compact(cell) : cell);
        });
    CsvFile file = files.computeIfAbsent(new Shape(output.channel(), columns), this::open);
    file.row(row);
    if (exiting) {
      file.flush();
    } else if (!flushIsDue) {
      flushIsDue = true;
      var unused = FLUSHER.schedule(this::flush, FLUSH_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private synchronized void flush() {
    flushIsDue = false;
    try {
      files.values().forEach(CsvFile::flush);
    } catch (UncheckedIOException failed) {
      failedFlush = failed;
    }
  }

  /** Part of the buffer may have been written, so a second try could double rows. */
  private void requireNoFailedFlush() {
    if (failedFlush != null) {
      throw new UncheckedIOException(
          failedFlush.getMessage(), Objects.requireNonNull(failedFlush.getCause()));
    }
  }

  private CsvFile open(Shape shape) {
    if (files.size() == MAX_FILES) {
      throw new SimulationException(
          "channel '" + shape.channel() + "' passes the limit of " + MAX_FILES + " output files");
    }
    String base = shape.channel().replaceAll("[^A-Za-z0-9_]+", "-").replaceAll("^-|-$", "");
    base = base.isEmpty() ? "records" : base.substring(0, Math.min(base.length(), MAX_NAME));
    String name = base;
    for (int n = 2; !takenNames.add(name.toLowerCase(Locale.ROOT)); n++) {
      name = base + "-" + n;
    }
    names.put(shape, name);
    CsvFile file = directory.csv(name + suffix + ".csv");
    file.row(shape.columns());
    return file;
  }

  /** Whether a channel has the file of this name, without its extension. */
  public synchronized boolean wrote(String name) {
    return suffix.isEmpty() && names.values().stream().anyMatch(name::equalsIgnoreCase);
  }

  @Override
  public synchronized String position() {
    requireNoFailedFlush();
    var marks = new ArrayList<Mark>();
    files.forEach(
        (shape, file) ->
            marks.add(
                new Mark(
                    shape,
                    Objects.requireNonNull(names.get(shape)),
                    file.sync(),
                    file.checksum())));
    return MARKS.valueToTree(marks).toString();
  }

  @Override
  public synchronized void rewind(String position) {
    try {
      Mark[] marks = MARKS.readValue(position, Mark[].class);
      dropAllBut(Stream.of(marks).map(Mark::shape).toList());
      for (Mark mark : marks) {
        names.put(mark.shape, mark.name);
        takenNames.add(mark.name.toLowerCase(Locale.ROOT));
        files.put(
            mark.shape,
            new CsvFile(directory.file(mark.name + suffix + ".csv"), mark.bytes, mark.checksum));
      }
    } catch (JsonProcessingException e) {
      throw new InputException("the checkpoint does not say where its output files end", e);
    }
  }

  /** Closes all files. A run that goes back may never write to those that it began since. */
  private void dropAllBut(List<Shape> kept) {
    files.values().forEach(CsvFile::close);
    files.clear();
    names.forEach(
        (shape, name) -> {
          takenNames.remove(name.toLowerCase(Locale.ROOT));
          Path file = directory.file(name + suffix + ".csv");
          try {
            if (!kept.contains(shape)) {
              Files.deleteIfExists(file);
            }
          } catch (IOException e) {
            throw OutDirectory.unwritable(file, e);
          }
        });
    names.clear();
  }

  @Override
  public synchronized void close() {
    try {
      files.values().forEach(CsvFile::close);
      requireNoFailedFlush();
    } finally {
      files.clear();
      try {
        Runtime.getRuntime().removeShutdownHook(onExit);
      } catch (IllegalStateException alreadyExiting) {
        // The hook will find nothing left to flush.
      }
    }
  }
}
