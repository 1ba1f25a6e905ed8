package dev.isoline.ops.internal.backup;

import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.schemas.topic.Topic;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * A zip file with an Avro container for each topic. Each container holds its own schema, so a
 * backup needs no registry, and a later release can read it.
 */
public final class BackupFile {
  private static final String FORMAT = "1";
  private static final String MANIFEST = "isoline-backup.properties";
  private static final String ENDING = ".avro";

  /** Gives the records of one topic, oldest first. */
  interface Source {
    void read(Topic<?> topic, Consumer<KeptRecord> each);
  }

  private final Path path;
  private final Properties manifest = new Properties();
  private final List<Topic<?>> topics = new ArrayList<>();

  /** Opens a backup, and reads all of it once to see that it is whole. */
  public BackupFile(Path path) {
    this.path = path;
    try (var zip = new ZipFile(path.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          if (entry.getName().equals(MANIFEST)) {
            manifest.load(in);
          }
          in.transferTo(OutputStream.nullOutputStream());
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new IOException(entry.getName() + " is damaged");
          }
        }
        Topic.ALL.stream()
            .filter(topic -> entry.getName().equals(topic + ENDING))
            .forEach(topics::add);
      }
      if (!FORMAT.equals(manifest.getProperty("format")) || topics.size() != zip.size() - 1) {
        throw new IOException("it was not written by this release of Isoline or an earlier one");
      }
    } catch (IOException e) {
      throw new SettingException(path + " is no usable backup: " + ExitStatus.oneLine(e));
    }
  }

  /**
   * Writes a backup for its owner alone. The file appears only once it is whole.
   *
   * @param intervalsId the broker's id of the {@code ecg.intervals} whose offsets the trends name
   */
  static void write(Path path, List<Topic<?>> topics, Source source, String intervalsId)
      throws IOException {
    Path draft = Files.createTempFile(path.toAbsolutePath().getParent(), "backup", ".part");
    try {
      try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
        for (Topic<?> topic : topics) {
          zip.putNextEntry(new ZipEntry(topic + ENDING));
          writeTopic(topic, source, zip);
        }
        var manifest = new Properties();
        manifest.putAll(Map.of("format", FORMAT, "intervals", intervalsId));
        zip.putNextEntry(new ZipEntry(MANIFEST));
        manifest.store(zip, null);
      }
      try (var written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  List<Topic<?>> topics() {
    return topics;
  }

  String intervalsId() {
    return manifest.getProperty("intervals", "");
  }

  void read(Topic<?> topic, Consumer<KeptRecord> each) {
    try (var zip = new ZipFile(path.toFile());
        var records =
            new DataFileStream<>(
                zip.getInputStream(zip.getEntry(topic + ENDING)),
                new SpecificDatumReader<GenericRecord>(
                    null, schema(topic), SpecificData.getForClass(topic.type())))) {
      for (GenericRecord record : records) {
        each.accept(
            new KeptRecord(
                topic,
                record.get("key").toString(),
                (Long) record.get("timestampMillis"),
                record.get("value")));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** How many records each topic has. */
  public Map<Topic<?>, Integer> counts() {
    Map<Topic<?>, Integer> counts = new LinkedHashMap<>();
    topics.forEach(topic -> read(topic, record -> counts.merge(topic, 1, Integer::sum)));
    return counts;
  }

  private static void writeTopic(Topic<?> topic, Source source, OutputStream zip)
      throws IOException {
    Schema schema = schema(topic);
    // It is flushed and not closed, which would close the zip file.
    var container =
        new DataFileWriter<>(new SpecificDatumWriter<GenericRecord>(schema)).create(schema, zip);
    source.read(
        topic,
        kept -> {
          var record = new GenericData.Record(schema);
          record.put("key", kept.key());
          record.put("timestampMillis", kept.timestampMillis());
          record.put("value", kept.value());
          try {
            container.append(record);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    container.flush();
  }

  private static Schema schema(Topic<?> topic) {
    return SchemaBuilder.record("BackedUp")
        .fields()
        .requiredString("key")
        .requiredLong("timestampMillis")
        .name("value")
        .type()
        .optional()
        .type(topic.schema())
        .endRecord();
  }
}
