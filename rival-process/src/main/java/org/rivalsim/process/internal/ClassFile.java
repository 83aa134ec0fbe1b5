package org.rivalsim.process.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.rivalsim.internal.state.ClassFiles;

/** The class file of a loaded class, read once. */
final class ClassFile {
  private static final ClassValue<ClassFile> FILES =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return new ClassFile(type);
        }
      };

  /** A method's code, which the caller may change, with its number in the file. */
  record Code(MethodNode method, int index, @Nullable String sourceFile) {}

  private final Class<?> type;
  private final byte[] bytes;

  private ClassFile(Class<?> type) {
    this.type = type;
    try {
      bytes =
          ClassFiles.bytesOf(type)
              .orElseThrow(
                  () ->
                      new Obstacle(
                          "its class loader does not give out its class file. Load it from a folder or a jar."));
    } catch (IOException failed) {
      throw new Obstacle("its class file cannot be read: " + failed);
    }
  }

  /** Throws an {@link Obstacle} if there is no such code to be had. */
  static Code read(Class<?> type, String name, String descriptor) {
    return FILES.get(type).read(name, descriptor, ClassReader.EXPAND_FRAMES);
  }

  /**
   * A checksum of a method's instructions, which is never 0. Lines, the names of variables and the
   * rest of the class do not count.
   */
  static long checksum(Class<?> type, String name, String descriptor) {
    Code code =
        FILES.get(type).read(name, descriptor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    MethodNode bare =
        new MethodNode(code.method.access & Opcodes.ACC_STATIC, name, descriptor, null, null);
    bare.instructions = code.method.instructions;
    bare.tryCatchBlocks = code.method.tryCatchBlocks;
    ClassWriter alone = new ClassWriter(0);
    alone.visit(Opcodes.V17, 0, "Method", null, "java/lang/Object", null);
    bare.accept(alone);
    CRC32 crc = new CRC32();
    crc.update(alone.toByteArray());
    return crc.getValue() + 1;
  }

  /** Where each of a method's calls lies in its bytecode, as a stack frame gives it. */
  static List<Integer> callOffsets(Class<?> type, String name, String descriptor) {
    Finder finder = new Finder(name + descriptor);
    List<Integer> offsets = new ArrayList<>();
    List<Integer> positions = new ArrayList<>();
    new ClassReader(FILES.get(type).bytes) {
      @Override
      protected void readBytecodeInstructionOffset(int offset) {
        offsets.add(offset); // Only the method that the finder asks for is read.
      }
    }.accept(finder, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    int next = 0;
    for (AbstractInsnNode instruction : Objects.requireNonNull(finder.found).method.instructions) {
      if (instruction instanceof MethodInsnNode) {
        positions.add(offsets.get(next));
      }
      next += instruction.getOpcode() < 0 ? 0 : 1;
    }
    return positions;
  }

  private Code read(String name, String descriptor, int options) {
    ClassReader reader;
    try {
      reader = new ClassReader(bytes);
    } catch (IllegalArgumentException tooNew) {
      throw new Obstacle("its class file is newer than Rival. Compile it with --release 25.");
    }
    if (reader.readUnsignedShort(6) < Opcodes.V1_7) {
      throw new Obstacle("it was compiled for Java 6 or older. Compile it again.");
    }
    Finder finder = new Finder(name + descriptor);
    reader.accept(finder, options);
    if (finder.found == null) {
      throw new Obstacle(
          "the class file of " + type.getName() + " changed after it was loaded. Run again.");
    }
    return finder.found;
  }

  private static final class Finder extends ClassVisitor {
    private final String wanted;
    private @Nullable String sourceFile;
    private int index;
    @Nullable Code found;

    Finder(String wanted) {
      super(Opcodes.ASM9);
      this.wanted = wanted;
    }

    @Override
    public void visitSource(@Nullable String source, @Nullable String debug) {
      sourceFile = source;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      index++;
      if (!wanted.equals(name + descriptor)) {
        return null;
      }
      found = new Code(new MethodNode(access, name, descriptor, null, null), index, sourceFile);
      return found.method();
    }
  }
}
