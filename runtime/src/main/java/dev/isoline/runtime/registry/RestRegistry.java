package dev.isoline.runtime.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.runtime.registry.RegistryHttp.Reply;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.SchemaRegistry;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;

/**
 * A registry reached over Confluent's REST API. Ids never change their meaning, so each answer is
 * kept for good, and a process that has seen its schemas runs on while the registry is away.
 */
public final class RestRegistry implements SchemaRegistry {
  public static final Setting URL =
      new Setting(
          "schema.registry.url",
          "http://127.0.0.1:8081",
          "The schema registry. Several, with commas between, are tried in turn.");
  public static final Setting AUTO_REGISTER =
      new Setting(
          "auto.register.schemas",
          "true",
          "Whether a service registers the schemas it writes. If not, `topics` must have.");
  public static final List<Setting> SETTINGS =
      Stream.concat(Stream.of(URL, AUTO_REGISTER), RegistryHttp.SETTINGS.stream()).toList();

  /** The compatibility level that every subject of Isoline is to have. */
  public static final String COMPATIBILITY = "FULL_TRANSITIVE";

  private record Registration(String subject, Schema schema) {}

  private final RegistryHttp http;
  private final boolean autoRegister;
  private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();

  public RestRegistry(Settings settings) {
    http = new RegistryHttp(settings, URL);
    autoRegister = settings.flag(AUTO_REGISTER);
  }

  @Override
  public int idOf(String subject, Schema schema) {
    Integer known = ids.get(new Registration(subject, schema));
    if (known != null) {
      return known;
    }
    // Looking up first lets a service run with read access once its schemas are there.
    Optional<Integer> found = lookUp(subject, schema);
    if (found.isEmpty() && !autoRegister) {
      throw new IllegalStateException(
          "the registry lacks this release's schema for " + subject + "; run isoline topics");
    }
    int id = found.orElseGet(() -> register(subject, schema));
    ids.put(new Registration(subject, schema), id);
    schemas.putIfAbsent(id, schema);
    return id;
  }

  /** The id of a schema that is already a version of the subject. */
  public Optional<Integer> lookUp(String subject, Schema schema) {
    Reply reply = http.send("POST", "/subjects/" + escaped(subject), body(schema));
    return reply.isAbsent() ? Optional.empty() : Optional.of(idIn(reply, subject));
  }

  public boolean hasSubject(String subject) {
    Reply reply = http.send("GET", "/subjects/" + escaped(subject) + "/versions", null);
    return !reply.isAbsent() && !http.accepted(reply).isEmpty();
  }

  /** Adds the schema as the subject's next version, unless it is one already. */
  public int register(String subject, Schema schema) {
    String path = "/subjects/" + escaped(subject) + "/versions";
    return idIn(http.send("POST", path, body(schema)), subject);
  }

  @Override
  public Optional<Schema> schema(int id) {
    Schema known = schemas.get(id);
    if (known != null) {
      return Optional.of(known);
    }
    Reply reply = http.send("GET", "/schemas/ids/" + id, null);
    if (reply.isAbsent()) {
      return Optional.empty();
    }
    JsonNode text = http.accepted(reply).path("schema");
    if (!text.isTextual()) {
      throw http.unavailable("answered with no schema", null);
    }
    try {
      Schema schema = new Schema.Parser().setValidateDefaults(false).parse(text.asText());
      schemas.put(id, schema);
      return Optional.of(schema);
    } catch (AvroRuntimeException notAvro) {
      return Optional.empty();
    }
  }

  /** The subject's own compatibility level, if it has one. */
  public Optional<String> compatibility(String subject) {
    Reply reply = http.send("GET", "/config/" + escaped(subject), null);
    return reply.isAbsent()
        ? Optional.empty()
        : Optional.ofNullable(http.accepted(reply).path("compatibilityLevel").textValue());
  }

  public void requireFullCompatibility(String subject) {
    http.accepted(
        http.send("PUT", "/config/" + escaped(subject), Map.of("compatibility", COMPATIBILITY)));
  }

  @Override
  public void ping() {
    if (!http.accepted(http.send("GET", "/subjects", null)).isArray()) {
      throw http.unavailable("does not answer like a schema registry", null);
    }
  }

  private int idIn(Reply reply, String subject) {
    if (reply.status() == 409 || reply.status() == 422) {
      throw new IllegalStateException(
          "the registry refuses the schema for " + subject + ": " + reply.message());
    }
    JsonNode id = http.accepted(reply).path("id");
    if (!id.isInt()) {
      throw http.unavailable("answered with no schema id", null);
    }
    return id.intValue();
  }

  private static Map<String, String> body(Schema schema) {
    return Map.of("schema", SchemaRegistry.portableText(schema));
  }

  private static String escaped(String subject) {
    return URLEncoder.encode(subject, StandardCharsets.UTF_8);
  }
}
