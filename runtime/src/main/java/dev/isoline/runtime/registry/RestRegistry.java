package dev.isoline.runtime.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.runtime.registry.RegistryHttp.Reply;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.SchemaRegistry;
import java.net.URL;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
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
  private static final Setting CONTEXT =
      new Setting(
          "schema.registry.context", "", "The registry's context that holds our subjects and ids.");
  public static final Setting AUTO_REGISTER =
      new Setting(
          "auto.register.schemas",
          "true",
          "Whether a service registers the schemas it writes. If not, `topics` must have.");
  public static final List<Setting> SETTINGS =
      Stream.concat(Stream.of(URL, CONTEXT, AUTO_REGISTER), RegistryHttp.SETTINGS.stream())
          .toList();

  /** The compatibility level that every subject of Isoline is to have. */
  public static final String COMPATIBILITY = "FULL_TRANSITIVE";

  /** Short, because another node of the registry may be about to learn of a new id. */
  private static final Duration MISS_MEMORY = Duration.ofSeconds(5);

  private static final int MOST_MISSES = 10_000;
  private static final int MOST_REFERENCES = 100;

  private record Registration(String subject, Schema schema) {}

  private final RegistryHttp http;
  private final boolean autoRegister;
  private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
  private final Map<String, Schema> schemas = new ConcurrentHashMap<>();
  private final Map<String, Long> askAgainMillis = new ConcurrentHashMap<>();
  private final String context;
  private final InstantSource clock;

  public RestRegistry(Settings settings) {
    this(settings, InstantSource.system());
  }

  RestRegistry(Settings settings, InstantSource clock) {
    this.clock = clock;
    context = settings.text(CONTEXT).replaceFirst("^\\.", "");
    if (!context.matches("[\\w.-]*")) {
      throw settings.refusal(CONTEXT, "letters, digits, dots, dashes or underscores");
    }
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
    schemas.putIfAbsent(idPath(id), schema);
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
    return id < 0 ? Optional.empty() : schemaAt(idPath(id));
  }

  @Override
  public Optional<Schema> schema(UUID guid) {
    return schemaAt("/schemas/guids/" + guid);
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

  private Optional<Schema> schemaAt(String path) {
    Schema known = schemas.get(path);
    long now = clock.millis();
    if (known != null || now < askAgainMillis.getOrDefault(path, 0L)) {
      return Optional.ofNullable(known);
    }
    Optional<Schema> found;
    try {
      found = fetch(path, new Schema.Parser().setValidateDefaults(false), new HashSet<>());
    } catch (AvroRuntimeException notAvro) {
      found = Optional.empty();
    }
    if (askAgainMillis.size() >= MOST_MISSES) {
      askAgainMillis.clear();
    }
    found.ifPresentOrElse(
        schema -> schemas.put(path, schema),
        () -> askAgainMillis.put(path, now + MISS_MEMORY.toMillis()));
    return found;
  }

  /**
   * Parses the schemas that it refers to first, each once, so that the parser knows their names.
   */
  private Optional<Schema> fetch(String path, Schema.Parser parser, Set<String> fetched) {
    Reply reply = http.send("GET", path, null);
    if (reply.isAbsent() || (reply.status() == 403 && credentialsHold())) {
      return Optional.empty();
    }
    JsonNode text = http.accepted(reply).path("schema");
    if (!text.isTextual()) {
      throw http.unavailable("answered with no schema", null);
    }
    for (JsonNode reference : reply.body().path("references")) {
      String version =
          "/subjects/%s/versions/%d"
              .formatted(
                  escaped(reference.path("subject").asText()), reference.path("version").asInt());
      if (fetched.add(version)
          && (fetched.size() > MOST_REFERENCES || fetch(version, parser, fetched).isEmpty())) {
        return Optional.empty();
      }
    }
    return Optional.of(parser.parse(text.asText()));
  }

  /**
   * A registry with access control answers 403 for an id that does not exist. That is the record's
   * fault only if we may still read our own schemas; otherwise every record must wait.
   */
  private boolean credentialsHold() {
    String own = ids.values().stream().findAny().map(this::idPath).orElse("/subjects");
    return http.send("GET", own, null).status() == 200;
  }

  private String idPath(int id) {
    return "/schemas/ids/" + id + (context.isEmpty() ? "" : "?subject=" + escaped(""));
  }

  /** The subject within our context, unless it names one itself. */
  private String escaped(String subject) {
    String qualified =
        context.isEmpty() || subject.startsWith(":.") ? subject : ":." + context + ":" + subject;
    return URLEncoder.encode(qualified, StandardCharsets.UTF_8).replace("+", "%20");
  }
}
