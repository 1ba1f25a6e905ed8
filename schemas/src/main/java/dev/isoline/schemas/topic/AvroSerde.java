package dev.isoline.schemas.topic;

import dev.isoline.schemas.registry.SchemaRegistry;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/**
 * One topic's values in the Confluent wire format. It writes a zero byte, the writer's schema id in
 * four big-endian bytes, then Avro's binary encoding. It also reads the newer form, which starts
 * with a one and the schema's GUID in 16 bytes.
 */
public final class AvroSerde<V> {
  private static final int HEADER_BYTES = 5;
  private static final int GUID_HEADER_BYTES = 17;
  private static final int UNREGISTERED = -1;
  private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(256);

  private final String subject;
  private final Schema schema;
  private final SchemaRegistry registry;
  private final SpecificData model;
  private final DatumWriter<V> writer;
  private final Map<Object, DatumReader<V>> readers = new ConcurrentHashMap<>();
  private volatile int ownId = UNREGISTERED;

  public AvroSerde(Topic<V> topic, String subject, SchemaRegistry registry) {
    this.subject = subject;
    this.schema = topic.schema();
    this.registry = registry;
    model = SpecificData.getForClass(topic.type());
    model.setCustomCoders(true);
    writer = new SpecificDatumWriter<>(schema, model);
  }

  /** Asks the registry for this schema's id if that has not been done. */
  public int id() {
    int id = ownId;
    if (id == UNREGISTERED) {
      id = registry.idOf(subject, schema);
      readers.putIfAbsent(id, new SpecificDatumReader<>(schema, schema, model));
      ownId = id;
    }
    return id;
  }

  public byte[] encode(V value) {
    var bytes = new ByteArrayOutputStream(256);
    bytes.writeBytes(ByteBuffer.allocate(HEADER_BYTES).putInt(1, id()).array());
    try {
      BinaryEncoder encoder = ENCODERS.binaryEncoder(bytes, null);
      writer.write(value, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public V decode(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new UndecodableException("the record has no value");
    }
    int start = bytes.length > 0 && bytes[0] == 1 ? GUID_HEADER_BYTES : HEADER_BYTES;
    if (bytes.length < start || (bytes[0] != 0 && bytes[0] != 1)) {
      throw new UndecodableException(
          "not in the Confluent wire format (a zero byte, a four-byte schema id, Avro)");
    }
    var header = ByteBuffer.wrap(bytes);
    DatumReader<V> reader =
        readerFor(
            bytes[0] == 0 ? header.getInt(1) : new UUID(header.getLong(1), header.getLong(9)));
    // Over an array, Avro checks each length against the bytes left before it allocates.
    BinaryDecoder decoder =
        DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
    V value;
    try {
      value = reader.read(null, decoder);
    } catch (EOFException e) {
      throw malformed("it ends too soon");
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw malformed(e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage());
    }
    if (decoder.remainingBytes() > 0) {
      throw malformed(decoder.remainingBytes() + " bytes are left over");
    }
    return withDefaults(value);
  }

  /**
   * A field of type {@code [T, "null"]} admits null only for writers that do not know the field. It
   * then has its default, so that no reader meets the null.
   */
  public static <T> T withDefaults(T value) {
    SpecificData data = SpecificData.get();
    if (value instanceof IndexedRecord record) {
      for (Schema.Field field : record.getSchema().getFields()) {
        Object held = record.get(field.pos());
        if (held != null) {
          withDefaults(held);
        } else if (field.hasDefaultValue() && !field.schema().getTypes().get(0).isNullable()) {
          record.put(field.pos(), data.deepCopy(field.schema(), data.getDefaultValue(field)));
        }
      }
    }
    return value;
  }

  private DatumReader<V> readerFor(Object id) {
    DatumReader<V> reader = readers.get(id);
    if (reader == null) {
      reader = new SpecificDatumReader<>(writerSchema(id), schema, model);
      readers.put(id, reader);
    }
    return reader;
  }

  private Schema writerSchema(Object id) {
    Schema written =
        (id instanceof UUID guid ? registry.schema(guid) : registry.schema((int) id)).orElse(null);
    if (written == null) {
      throw new UndecodableException(
          "the registry has no Avro schema with id " + id + " that we may read");
    }
    if (SchemaNormalization.parsingFingerprint64(written)
        == SchemaNormalization.parsingFingerprint64(schema)) {
      return schema;
    }
    if (!SchemaCompatibility.schemaNameEquals(schema, written)) {
      throw new UndecodableException(
          "schema id " + id + " is a " + written.getName() + ", not a " + schema.getName());
    }
    return written;
  }

  private UndecodableException malformed(String why) {
    return new UndecodableException("not a valid " + schema.getName() + ": " + why);
  }
}
