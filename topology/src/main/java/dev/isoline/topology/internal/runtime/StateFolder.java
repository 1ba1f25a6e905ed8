package dev.isoline.topology.internal.runtime;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder that holds the tasks' stores. Kafka Streams rebuilds a store that is missing, but it
 * makes this folder only at its start, and fails for good without it.
 */
public final class StateFolder {

  private static final Logger LOG = LoggerFactory.getLogger(StateFolder.class);

  private final Path path;

  public StateFolder(Properties streams) {
    path =
        Path.of(
            streams.getProperty(StreamsConfig.STATE_DIR_CONFIG),
            streams.getProperty(StreamsConfig.APPLICATION_ID_CONFIG));
  }

  /**
   * Whether the folder was filled from other changelogs than the brokers have now, as after a
   * restore or an erasure. Kafka Streams goes by offsets alone, and would trust it.
   *
   * @param changelogId the id that the brokers gave one of the changelogs; empty if it does not
   *     exist
   */
  public boolean isStale(String changelogId) {
    try {
      return Files.exists(idFile())
          ? !Files.readString(idFile()).equals(changelogId)
          : changelogId.isEmpty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Notes which changelogs the folder is filled from. */
  public void belongsTo(String changelogId) {
    try {
      Files.writeString(idFile(), changelogId);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path idFile() {
    return path.resolveSibling(path.getFileName() + ".changelog-id");
  }

  /** Makes it again if it has been deleted, closed to other users as Kafka Streams leaves it. */
  public void mend() {
    if (Files.exists(path)) {
      return;
    }
    try {
      var posix =
          Files.getFileAttributeView(Files.createDirectories(path), PosixFileAttributeView.class);
      if (posix != null) {
        posix.setPermissions(PosixFilePermissions.fromString("rwxr-x---"));
      }
      LOG.warn("{} was deleted; its stores will be rebuilt from the changelogs", path);
    } catch (IOException e) {
      LOG.error("{} was deleted and cannot be made again: {}", path, e.toString());
    }
  }
}
