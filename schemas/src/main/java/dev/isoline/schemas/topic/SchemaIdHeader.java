package dev.isoline.schemas.topic;

import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Newer Confluent clients may send the bytes that name the schema in a header, not in the value.
 */
public final class SchemaIdHeader {
  public static final String NAME = "__value_schema_id";

  private SchemaIdHeader() {}

  /** The value with its schema's id in front, where the decoder expects it. */
  public static byte @Nullable [] join(Headers headers, byte @Nullable [] value) {
    Header header = headers.lastHeader(NAME);
    if (value == null || header == null || header.value() == null) {
      return value;
    }
    return ByteBuffer.allocate(header.value().length + value.length)
        .put(header.value())
        .put(value)
        .array();
  }

  /** The headers for a record that is derived from this one, and so has another schema. */
  public static Headers without(Headers headers) {
    return new RecordHeaders(headers.toArray()).remove(NAME);
  }
}
