package org.rivalsim.examples.timeparallel;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Bytes of text that several threads can read at any position. */
@FunctionalInterface
interface Text {
  void read(long position, byte[] into, int offset, int length);

  static Text of(byte[] bytes) {
    return (position, into, offset, length) ->
        System.arraycopy(bytes, (int) position, into, offset, length);
  }

  static Text of(FileChannel file) {
    return (position, into, offset, length) -> {
      ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
      try {
        while (buffer.hasRemaining()) {
          if (file.read(buffer, position + buffer.position() - offset) < 0) {
            throw new EOFException("it shrank while it was being read");
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }
}
