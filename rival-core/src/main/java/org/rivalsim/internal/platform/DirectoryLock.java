package org.rivalsim.internal.platform;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps other runs out of a directory, by a lock on a file there. The system releases the lock
 * however the process ends. On a file system without locks, only this JVM's runs are kept out.
 *
 * <p>The file stays, since two runs could each lock a file of its name while it is deleted. Closing
 * any channel to a file drops this process's lock on it, so a refused run must close none.
 */
public final class DirectoryLock implements AutoCloseable {
  /** The files that are locked through this class. It guards the other static fields too. */
  private static final Set<Path> HELD = new HashSet<>();

  /** Channels to files that this JVM had locked under another name, or in another class loader. */
  private static final List<FileChannel> LEFT_OPEN = new ArrayList<>();

  private static final Set<Path> WARNED_OF = new HashSet<>();

  /** Stands for {@link FileChannel#tryLock()}, so that a test can be another file system. */
  interface Locking {
    @Nullable FileLock tryLock(FileChannel channel) throws IOException;
  }

  private final Path file;
  private final String refusal;
  private final Locking locking;
  private FileChannel channel;

  /**
   * Locks the file of this name in a directory that exists.
   *
   * @param refusal the message of the {@link Busy} refusal, if another run has the lock
   */
  public DirectoryLock(Path directory, String name, String refusal) throws IOException {
    this(directory, name, refusal, FileChannel::tryLock);
  }

  DirectoryLock(Path directory, String name, String refusal, Locking locking) throws IOException {
    this.refusal = refusal;
    this.locking = locking;
    file = directory.toRealPath().resolve(name);
    synchronized (HELD) {
      if (HELD.contains(file)) {
        throw Busy.refusal(refusal);
      }
      LEFT_OPEN.removeIf(DirectoryLock::closeIfFree);
      channel = acquire();
      HELD.add(file);
    }
  }

  /** Makes and locks the file again, with its directory, if it has been removed. */
  public void renew() throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(file.resolveSibling(""));
      synchronized (HELD) {
        FileChannel removed = channel;
        channel = acquire();
        removed.close();
      }
    }
  }

  private FileChannel acquire() throws IOException {
    var opened = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (locking.tryLock(opened) != null) {
        return opened;
      }
    } catch (OverlappingFileLockException heldInThisJvm) {
      LEFT_OPEN.add(opened);
      throw Busy.refusal(refusal);
    } catch (IOException | UnsupportedOperationException noLocksHere) {
      if (WARNED_OF.add(file)) {
        LoggerFactory.getLogger(DirectoryLock.class)
            .warn(
                "Cannot lock {}, so let no other run write there: {}",
                file,
                noLocksHere.getMessage());
      }
      return opened;
    }
    opened.close();
    throw Busy.refusal(refusal);
  }

  private static boolean closeIfFree(FileChannel left) {
    try {
      var unused = left.tryLock();
      left.close();
      return true;
    } catch (OverlappingFileLockException | IOException stillHeld) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    synchronized (HELD) {
      if (channel.isOpen()) {
        HELD.remove(file);
        channel.close();
      }
    }
  }
}
