package dev.isoline.ops.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.ops.internal.embedded.Subjects.Version;
import dev.isoline.schemas.registry.Compatibility;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;

/** The routes of Confluent's REST API that serialisers use, with its error codes. Avro only. */
final class RegistryRoutes {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int LONGEST_BODY_BYTES = 512 << 10;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Codes of five digits start with their HTTP status. */
  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final int code;

    Refusal(int code, String message) {
      super(message);
      this.code = code;
    }
  }

  private final Subjects subjects;

  RegistryRoutes(Subjects subjects) {
    this.subjects = subjects;
  }

  void addTo(JavalinConfig config) {
    config.http.maxRequestSize = LONGEST_BODY_BYTES;
    var routes = config.routes;
    routes.get("/", answer(request -> Map.of()));
    routes.get("/schemas/types", answer(request -> List.of("AVRO")));
    routes.get("/schemas/ids/{id}", answer(this::byId));
    routes.get("/subjects", answer(request -> subjects.names()));
    routes.post("/subjects/{subject}", answer(this::lookUp));
    routes.get("/subjects/{subject}/versions", answer(this::versionNumbers));
    routes.post("/subjects/{subject}/versions", answer(this::register));
    routes.get("/subjects/{subject}/versions/{version}", answer(this::version));
    routes.post("/compatibility/subjects/{subject}/versions", answer(this::test));
    routes.post("/compatibility/subjects/{subject}/versions/latest", answer(this::test));
    for (String path : List.of("/config", "/config/{subject}")) {
      routes.get(path, answer(this::level));
      routes.put(path, answer(this::setLevel));
    }
    routes.exception(Refusal.class, (e, request) -> refuse(request, e.code, e));
    routes.exception(
        HttpResponseException.class, (e, request) -> refuse(request, e.getStatus(), e));
    routes.exception(IllegalStateException.class, (e, request) -> refuse(request, 50001, e));
  }

  private Handler answer(Function<Context, Object> handler) {
    return request -> {
      // The body is read outside the lock, so a slow client holds up no other.
      request.bodyAsBytes();
      synchronized (subjects) {
        request.json(handler.apply(request)).contentType(MEDIA_TYPE);
      }
    };
  }

  private Object byId(Context request) {
    return number(request.pathParam("id"))
        .flatMap(subjects::schema)
        .map(schema -> Map.of("schema", schema))
        .orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  private Object lookUp(Context request) {
    existing(subject(request));
    return subjects
        .find(subject(request), schema(request))
        .orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  private Object versionNumbers(Context request) {
    return existing(subject(request)).stream().map(Version::version).toList();
  }

  private Object version(Context request) {
    List<Version> all = existing(subject(request));
    String wanted = request.pathParam("version");
    if (wanted.equals("latest") || wanted.equals("-1")) {
      return all.get(all.size() - 1);
    }
    return number(wanted)
        .filter(version -> version >= 1 && version <= all.size())
        .map(version -> all.get(version - 1))
        .orElseThrow(() -> new Refusal(40402, "Version not found"));
  }

  private Object register(Context request) {
    String subject = subject(request);
    Schema schema = schema(request);
    Optional<Version> known = subjects.find(subject, schema);
    if (known.isPresent()) {
      return known.get();
    }
    List<String> problems = subjects.problems(subject, schema);
    if (!problems.isEmpty()) {
      throw new Refusal(409, "The schema is incompatible: it " + String.join("; ", problems));
    }
    return subjects.add(subject, schema);
  }

  private Object test(Context request) {
    List<String> problems = subjects.problems(subject(request), schema(request));
    return Map.of("is_compatible", problems.isEmpty(), "messages", problems);
  }

  private Object level(Context request) {
    String subject = subject(request);
    if (subjects.level(subject).isEmpty()
        && !subject.equals(Subjects.EVERY)
        && !"true".equals(request.queryParam("defaultToGlobal"))) {
      throw new Refusal(40408, "The subject has no compatibility level of its own");
    }
    return Map.of("compatibilityLevel", subjects.effectiveLevel(subject));
  }

  private Object setLevel(Context request) {
    String name = json(request).path("compatibility").asText();
    Compatibility level =
        Arrays.stream(Compatibility.values())
            .filter(candidate -> candidate.name().equalsIgnoreCase(name))
            .findAny()
            .orElseThrow(() -> new Refusal(42203, "Invalid compatibility level"));
    subjects.setLevel(subject(request), level);
    return Map.of("compatibility", level);
  }

  private List<Version> existing(String subject) {
    List<Version> all = subjects.versions(subject);
    if (all.isEmpty()) {
      throw new Refusal(40401, "Subject not found");
    }
    return all;
  }

  private static Schema schema(Context request) {
    JsonNode body = json(request);
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new Refusal(42201, "The embedded registry holds Avro schemas only");
    }
    try {
      return Subjects.parse(body.path("schema").asText());
    } catch (RuntimeException | StackOverflowError e) {
      throw new Refusal(42201, "Invalid schema: " + ExitStatus.oneLine(e));
    }
  }

  private static Optional<Integer> number(String text) {
    return text.matches("\\d{1,9}") ? Optional.of(Integer.parseInt(text)) : Optional.empty();
  }

  private static String subject(Context request) {
    return request.pathParamMap().getOrDefault("subject", Subjects.EVERY);
  }

  private static JsonNode json(Context request) {
    try {
      return JSON.readTree(request.bodyAsBytes());
    } catch (IOException e) {
      throw new Refusal(400, "The body is not JSON");
    }
  }

  private static void refuse(Context request, int code, Exception cause) {
    request
        .status(code < 1000 ? code : code / 100)
        .json(Map.of("error_code", code, "message", ExitStatus.oneLine(cause)))
        .contentType(MEDIA_TYPE);
  }
}
