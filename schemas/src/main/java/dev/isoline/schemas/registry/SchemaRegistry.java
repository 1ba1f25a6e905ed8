package dev.isoline.schemas.registry;

import java.util.Optional;
import java.util.UUID;
import org.apache.avro.Schema;

/**
 * What the serdes need of a schema registry. Safe for many threads. Every method throws {@link
 * RegistryUnavailableException} when waiting and trying again may help.
 */
public interface SchemaRegistry {

  /** The id under which records written with {@code schema} travel on a subject's topic. */
  int idOf(String subject, Schema schema);

  /** The Avro schema with this id; empty when the registry answers that it has none. */
  Optional<Schema> schema(int id);

  /** The same for a schema's GUID, which only newer registries give out. */
  default Optional<Schema> schema(UUID guid) {
    return Optional.empty();
  }

  /** Returns when the registry answers and accepts our credentials. */
  void ping();

  /** The schema as its {@code .avsc} file has it, without the hints of the Java generator. */
  static String portableText(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }
}
