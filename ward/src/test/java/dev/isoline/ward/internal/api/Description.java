package dev.isoline.ward.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.isoline.access.Role;
import dev.isoline.access.Route;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The OpenAPI description, as something to hold requests and answers against. */
final class Description {
  private static final JsonNode DOCUMENT = load();
  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
  private static final String JSON_SCHEMA = "/content/application~1json/schema";

  private Description() {}

  static List<Route> routes() {
    List<Route> routes = new ArrayList<>();
    for (var path : DOCUMENT.get("paths").properties()) {
      for (var operation : path.getValue().properties()) {
        Role role = Role.granted(operation.getValue().get("x-role").asText());
        routes.add(new Route(operation.getKey().toUpperCase(Locale.ROOT), path.getKey(), role));
      }
    }
    return routes;
  }

  /** Fails unless an exchange that succeeded is as described, in every field. */
  static void check(String method, String target, JsonNode request, int status, JsonNode answer) {
    String path = target.replaceFirst("\\?.*", "");
    Optional<Route> route =
        routes().stream()
            .filter(each -> each.method().equals(method))
            .filter(each -> path.matches(each.path().replaceAll("\\{\\w+}", "[^/]+")))
            .findFirst();
    if (route.isEmpty()) {
      return;
    }
    JsonNode operation =
        DOCUMENT.get("paths").get(route.get().path()).get(method.toLowerCase(Locale.ROOT));
    if (status >= 400) {
      conforms(answer, DOCUMENT.at("/components/responses/Refused" + JSON_SCHEMA));
      return;
    }
    assertThat(operation.get("responses").has(Integer.toString(status))).as(target).isTrue();
    conforms(request, operation.at("/requestBody" + JSON_SCHEMA));
    conforms(answer, operation.at("/responses/" + status + JSON_SCHEMA));
  }

  static void conforms(JsonNode value, String schemaName) {
    conforms(value, DOCUMENT.get("components").get("schemas").required(schemaName));
  }

  private static void conforms(JsonNode value, JsonNode schema) {
    if (!schema.isMissingNode()) {
      ObjectNode whole = schema.deepCopy();
      whole.set("components", DOCUMENT.get("components"));
      assertThat(SCHEMAS.getSchema(whole).validate(value)).isEmpty();
    }
  }

  /** A client must tolerate new fields, but a test should not miss one that is undescribed. */
  private static JsonNode load() {
    try {
      JsonNode document = new YAMLMapper().readTree(OpenApi.text());
      document
          .findParents("properties")
          .forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
      return document;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
