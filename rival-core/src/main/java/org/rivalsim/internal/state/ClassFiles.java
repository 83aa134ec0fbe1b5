package org.rivalsim.internal.state;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** The bytecode of loaded classes, each read once. Callers must not change what they get. */
public final class ClassFiles {
  private static final ClassValue<Optional<ClassNode>> NODES =
      new ClassValue<>() {
        @Override
        protected Optional<ClassNode> computeValue(Class<?> type) {
          return read(type);
        }
      };

  private ClassFiles() {}

  /** Empty if the class's loader gives out no file, or the file is too new to be read. */
  public static Optional<ClassNode> of(Class<?> type) {
    return NODES.get(type);
  }

  /** The file as it is now; empty if the class's loader gives out none. */
  public static Optional<byte[]> bytesOf(Class<?> type) throws IOException {
    try (InputStream in = type.getResourceAsStream("/" + pathOf(type))) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    }
  }

  static String pathOf(Class<?> type) {
    return type.getName().replace('.', '/') + ".class";
  }

  private static Optional<ClassNode> read(Class<?> type) {
    try {
      return bytesOf(type).map(ClassFiles::parse);
    } catch (IOException | IllegalArgumentException unreadable) {
      return Optional.empty();
    }
  }

  private static ClassNode parse(byte[] bytes) {
    ClassNode node = new ClassNode();
    new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
    return node;
  }
}
