package dev.isoline.records.internal.source;

import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A file's bytes from an offset on. The file is open only during a read, so a reader that is
 * dropped half-way leaks nothing. Read in large pieces.
 */
public final class FileBytes extends InputStream {

  private final Path file;
  private long position;

  public FileBytes(Path file, long offset) {
    this.file = file;
    this.position = offset;
  }

  public static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException e) {
      throw new BadInputException(file, e);
    }
  }

  /** Up to so many bytes from an offset on. */
  public static byte[] at(Path file, long offset, int maxLength) {
    byte[] bytes = new byte[(int) Math.max(0, Math.min(maxLength, size(file) - offset))];
    new FileBytes(file, offset).fill(bytes, bytes.length);
    return bytes;
  }

  /** All of a small file from an offset on. */
  public static byte[] all(Path file, int offset, int maxBytes) {
    long size = size(file);
    if (size > maxBytes) {
      throw new BadInputException(file, "has " + size + " bytes; the most is " + maxBytes);
    }
    return at(file, offset, maxBytes);
  }

  /** The file, or failing that one beside it whose name differs in letter case only. */
  public static Optional<Path> inAnyCase(Path file) {
    if (Files.isRegularFile(file)) {
      return Optional.of(file);
    }
    String name = String.valueOf(file.getFileName());
    try (Stream<Path> siblings = Files.list(file.resolveSibling(""))) {
      return siblings
          .filter(sibling -> name.equalsIgnoreCase(String.valueOf(sibling.getFileName())))
          .filter(Files::isRegularFile)
          .min(Comparator.naturalOrder());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Reads exactly so many bytes, which the file's size has promised. */
  public void fill(byte[] into, int length) {
    if (read(into, 0, length) < length) {
      throw new BadInputException(file, "became shorter while it was read");
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "r")) {
      open.seek(position);
      int done = 0;
      while (done < length) {
        int count = open.read(into, offset + done, length - done);
        if (count < 0) {
          break;
        }
        done += count;
      }
      position += done;
      return done == 0 && length > 0 ? -1 : done;
    } catch (IOException e) {
      throw new BadInputException(file, e);
    }
  }
}
