package dev.isoline.ops.internal.embedded;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.isoline.runtime.settings.SettingException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Utils;

/** The folder of an embedded stack, held by one process at a time and marked with its format. */
final class DataDirectory implements AutoCloseable {
  private static final String MARKER = "isoline-data";
  private static final String FORMAT = "format = 1";

  /** Closing any channel on a file drops the process's lock, so a second is never opened. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final boolean temporary;
  private final FileChannel marker;

  private DataDirectory(Path given, boolean temporary) throws IOException {
    if (Files.exists(given) && !Files.isDirectory(given)) {
      throw new SettingException("data directory " + given + " is a file");
    }
    if (given.toAbsolutePath().toString().contains(",")) {
      throw new SettingException("data directory " + given + ": Kafka allows no comma in its path");
    }
    path = Files.createDirectories(given).toRealPath();
    this.temporary = temporary;
    if (!HELD_HERE.add(path)) {
      throw inUse();
    }
    try {
      marker = claim();
    } catch (IOException | RuntimeException e) {
      HELD_HERE.remove(path);
      throw e;
    }
  }

  /** A folder that is made if need be, and kept. */
  static DataDirectory kept(Path path) {
    try {
      return new DataDirectory(path, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A new folder that is deleted on closing. */
  static DataDirectory temporary() {
    try {
      return new DataDirectory(Files.createTempDirectory("isoline-"), true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    marker.close();
    HELD_HERE.remove(path);
    if (temporary) {
      Utils.delete(path.toFile());
    }
  }

  private FileChannel claim() throws IOException {
    FileChannel channel = FileChannel.open(path.resolve(MARKER), CREATE, READ, WRITE);
    try {
      if (channel.tryLock() == null) {
        throw inUse();
      }
      ByteBuffer content = ByteBuffer.allocate(64);
      channel.read(content);
      String format = StandardCharsets.UTF_8.decode(content.flip()).toString().strip();
      if (format.isEmpty()) {
        channel.write(StandardCharsets.UTF_8.encode(FORMAT + "\n"));
        channel.force(true);
      } else if (!format.equals(FORMAT)) {
        throw new SettingException(
            "data directory %s has '%s'; this release reads '%s'".formatted(path, format, FORMAT));
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private IllegalStateException inUse() {
    return new IllegalStateException("data directory " + path + " is in use by another Isoline");
  }
}
