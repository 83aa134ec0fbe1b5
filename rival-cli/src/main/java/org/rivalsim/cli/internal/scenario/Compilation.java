package org.rivalsim.cli.internal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.util.JavacTask;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.internal.output.FileErrors;
import org.rivalsim.io.TextFiles;

/** One use of the JDK's compiler, from a source file to classes in memory. */
final class Compilation {
  private final JavaCompiler compiler =
      Objects.requireNonNull(ToolProvider.getSystemJavaCompiler());
  private final Path file;
  private final List<Path> classpath;
  private final Source main;
  private final Map<String, byte[]> classes = new TreeMap<>();
  private final List<String> declared = new ArrayList<>();

  Compilation(Path file, List<Path> classpath) {
    this.file = file;
    this.classpath = classpath;
    main = new Source(file, "");
  }

  /** The bytes of each class by its name. The compiler's errors become the exception's message. */
  Map<String, byte[]> run() {
    TextFiles.read(file); // The compiler would wrap a failure to read it in one of its own.
    String path =
        Stream.concat(
                Stream.of(System.getProperty("java.class.path")),
                classpath.stream().map(Path::toString))
            .collect(Collectors.joining(File.pathSeparator));
    var messages = new StringWriter();
    try (var files = new InMemory(compiler.getStandardFileManager(null, null, UTF_8))) {
      List<String> options =
          List.of(
              "-g",
              "-proc:none",
              "-nowarn",
              "-Xprefer:source",
              "-Xmaxerrs",
              "10",
              "-cp",
              path,
              "-sourcepath",
              root(files).toString());
      if (!compiler.getTask(messages, files, null, options, null, List.of(main)).call()) {
        throw new InputException(file + " does not compile:\n" + messages.toString().strip());
      }
    } catch (IOException e) {
      throw new InputException("cannot compile " + file + ": " + FileErrors.reason(e), e);
    } catch (RuntimeException e) {
      throw e.getCause() instanceof InputException unreadable ? unreadable : e;
    }
    return classes;
  }

  /** The names of the classes that the file itself declares. */
  List<String> declared() {
    return List.copyOf(declared);
  }

  /** The directory that holds the file's top package, or its own if its path is not its package. */
  private Path root(JavaFileManager files) throws IOException {
    var parser =
        (JavacTask)
            compiler.getTask(
                new StringWriter(), files, null, List.of("-proc:none"), null, List.of(main));
    ExpressionTree name = parser.parse().iterator().next().getPackageName();
    Path directory = Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
    if (name == null) {
      return directory;
    }
    Path folders = Path.of(name.toString().replace('.', '/'));
    return directory.endsWith(folders)
        ? directory.resolve("../".repeat(folders.getNameCount())).normalize()
        : directory;
  }

  /** A source that is read as Rival reads any text, whatever its encoding. */
  private static final class Source extends SimpleJavaFileObject {
    private final Path path;
    private final String className;

    Source(Path path, String className) {
      super(path.toUri(), Kind.SOURCE);
      this.path = path;
      this.className = className;
    }

    @Override
    public String getName() {
      return path.toString();
    }

    /** As for {@code java FILE}, the public class of the first file may have any name. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return className.isEmpty()
          ? !simpleName.endsWith("-info")
          : super.isNameCompatible(simpleName, kind);
    }

    @Override
    public CharSequence getCharContent(boolean ignoreErrors) {
      return TextFiles.read(path);
    }
  }

  private final class InMemory extends ForwardingJavaFileManager<JavaFileManager> {
    InMemory(JavaFileManager standard) {
      super(standard);
    }

    @Override
    public Iterable<JavaFileObject> list(
        Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
        throws IOException {
      var found = new ArrayList<JavaFileObject>();
      for (JavaFileObject one : super.list(location, packageName, kinds, recurse)) {
        boolean source =
            location == StandardLocation.SOURCE_PATH && one.getKind() == JavaFileObject.Kind.SOURCE;
        found.add(
            source ? new Source(Path.of(one.toUri()), super.inferBinaryName(location, one)) : one);
      }
      return found;
    }

    /** A model is compiled for the class path, even if it lies beside a module's descriptor. */
    @Override
    public @Nullable JavaFileObject getJavaFileForInput(
        Location location, String className, JavaFileObject.Kind kind) throws IOException {
      return location == StandardLocation.SOURCE_PATH && className.equals("module-info")
          ? null
          : super.getJavaFileForInput(location, className, kind);
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject one) {
      return one instanceof Source source ? source.className : super.inferBinaryName(location, one);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject from) {
      if (main.equals(from)) {
        declared.add(name);
      }
      return new SimpleJavaFileObject(URI.create("memory:///class"), kind) {
        @Override
        public OutputStream openOutputStream() {
          return new ByteArrayOutputStream() {
            @Override
            public void close() {
              classes.put(name, toByteArray());
            }
          };
        }
      };
    }
  }
}
