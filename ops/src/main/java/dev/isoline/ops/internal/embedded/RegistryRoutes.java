package dev.isoline.ops.internal.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.ops.internal.SmallServer;
import dev.isoline.ops.internal.SmallServer.Reply;
import dev.isoline.ops.internal.embedded.Subjects.Version;
import dev.isoline.schemas.registry.Compatibility;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;

/** The routes of Confluent's REST API that serialisers use, with its error codes. Avro only. */
final class RegistryRoutes implements SmallServer.Routes {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int LONGEST_BODY_BYTES = 512 << 10;
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Request(Matcher path, String query, byte[] body) {
    String part(int number) {
      return URLDecoder.decode(path.group(number), StandardCharsets.UTF_8);
    }

    JsonNode json() {
      try {
        return JSON.readTree(body);
      } catch (IOException e) {
        throw new Refusal(400, "The body is not JSON");
      }
    }
  }

  private record Route(Pattern pattern, Function<Request, Object> handler) {}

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
  private final List<Route> routes;

  RegistryRoutes(Subjects subjects) {
    this.subjects = subjects;
    routes =
        List.of(
            route("GET /", request -> Map.of()),
            route("GET /schemas/types", request -> List.of("AVRO")),
            route("GET /schemas/ids/{}", this::byId),
            route("GET /subjects", request -> subjects.names()),
            route("POST /subjects/{}", this::lookUp),
            route("GET /subjects/{}/versions", this::versionNumbers),
            route("POST /subjects/{}/versions", this::register),
            route("GET /subjects/{}/versions/{}", this::version),
            route("POST /compatibility/subjects/{}/versions(?:/latest)?", this::test),
            route("GET /config()", this::level),
            route("GET /config/{}", this::level),
            route("PUT /config()", this::setLevel),
            route("PUT /config/{}", this::setLevel));
  }

  @Override
  public Reply answer(HttpExchange exchange) throws IOException {
    String line = exchange.getRequestMethod() + " " + exchange.getRequestURI().getRawPath();
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "");
    byte[] body = exchange.getRequestBody().readNBytes(LONGEST_BODY_BYTES + 1);
    try {
      if (body.length > LONGEST_BODY_BYTES) {
        throw new Refusal(413, "The body is over " + LONGEST_BODY_BYTES + " bytes");
      }
      return reply(200, dispatch(line, query, body));
    } catch (Refusal refusal) {
      return error(refusal.code, refusal);
    } catch (IllegalStateException storeFailed) {
      return error(50001, storeFailed);
    }
  }

  private synchronized Object dispatch(String line, String query, byte[] body) {
    for (Route route : routes) {
      Matcher path = route.pattern().matcher(line);
      if (path.matches()) {
        return route.handler().apply(new Request(path, query, body));
      }
    }
    throw new Refusal(404, "The embedded registry has no such route");
  }

  private Object byId(Request request) {
    return number(request.part(1))
        .flatMap(subjects::schema)
        .map(schema -> Map.of("schema", schema))
        .orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  private Object lookUp(Request request) {
    existing(request.part(1));
    return subjects
        .find(request.part(1), schema(request))
        .orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  private Object versionNumbers(Request request) {
    return existing(request.part(1)).stream().map(Version::version).toList();
  }

  private Object version(Request request) {
    List<Version> all = existing(request.part(1));
    String wanted = request.part(2);
    if (wanted.equals("latest") || wanted.equals("-1")) {
      return all.get(all.size() - 1);
    }
    return number(wanted)
        .filter(version -> version >= 1 && version <= all.size())
        .map(version -> all.get(version - 1))
        .orElseThrow(() -> new Refusal(40402, "Version not found"));
  }

  private Object register(Request request) {
    String subject = request.part(1);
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

  private Object test(Request request) {
    List<String> problems = subjects.problems(request.part(1), schema(request));
    return Map.of("is_compatible", problems.isEmpty(), "messages", problems);
  }

  private Object level(Request request) {
    String subject = request.part(1);
    if (subjects.level(subject).isEmpty()
        && !subject.equals(Subjects.EVERY)
        && !request.query().contains("defaultToGlobal=true")) {
      throw new Refusal(40408, "The subject has no compatibility level of its own");
    }
    return Map.of("compatibilityLevel", subjects.effectiveLevel(subject));
  }

  private Object setLevel(Request request) {
    String name = request.json().path("compatibility").asText();
    Compatibility level =
        Arrays.stream(Compatibility.values())
            .filter(candidate -> candidate.name().equalsIgnoreCase(name))
            .findAny()
            .orElseThrow(() -> new Refusal(42203, "Invalid compatibility level"));
    subjects.setLevel(request.part(1), level);
    return Map.of("compatibility", level);
  }

  private List<Version> existing(String subject) {
    List<Version> all = subjects.versions(subject);
    if (all.isEmpty()) {
      throw new Refusal(40401, "Subject not found");
    }
    return all;
  }

  private static Schema schema(Request request) {
    JsonNode body = request.json();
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

  private static Route route(String template, Function<Request, Object> handler) {
    return new Route(Pattern.compile(template.replace("{}", "([^/]+)") + "/?"), handler);
  }

  private static Reply error(int code, RuntimeException cause) throws JsonProcessingException {
    return reply(
        code < 1000 ? code : code / 100,
        Map.of("error_code", code, "message", ExitStatus.oneLine(cause)));
  }

  private static Reply reply(int status, Object body) throws JsonProcessingException {
    return new Reply(status, MEDIA_TYPE, JSON.writeValueAsString(body));
  }
}
