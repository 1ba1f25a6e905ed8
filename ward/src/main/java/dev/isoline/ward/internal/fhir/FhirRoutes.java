package dev.isoline.ward.internal.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.access.Route;
import dev.isoline.hospital.fhir.Observation;
import dev.isoline.hospital.fhir.Search;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.ward.internal.api.Ward;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The routes under {@code /fhir}. Every read and search is a look at a patient, and is audited. */
public final class FhirRoutes {
  private static final String MEDIA_TYPE = "application/fhir+json; charset=utf-8";

  private final Ward ward;
  private final GuardedServer server;

  private FhirRoutes(GuardedServer server, Ward ward) {
    this.server = server;
    this.ward = ward;
  }

  public static void addTo(GuardedServer server, Ward ward) {
    var routes = new FhirRoutes(server, ward);
    server.get("/fhir/metadata", Role.VIEWER, (context, caller) -> routes.describe(context));
    server.get("/fhir/Observation", Role.VIEWER, routes.answering(routes::search));
    server.post("/fhir/Observation/_search", Role.VIEWER, routes.answering(routes::search));
    server.get("/fhir/Observation/{id}", Role.VIEWER, routes.answering(routes::read));
  }

  private void describe(Context context) throws IOException {
    try (InputStream in = FhirRoutes.class.getResourceAsStream("capabilities.json")) {
      String statement = new String(in.readAllBytes(), UTF_8);
      context.contentType(MEDIA_TYPE).result(statement.replace("{base}", base(context)));
    }
  }

  private ObjectNode read(Context context, Caller caller) {
    String id = context.pathParam("id");
    return lookAt(caller, view -> PatientObservations.staysBehind(view, id)).stream()
        .filter(observation -> observation.id().equals(id))
        .findAny()
        .orElseThrow(() -> new Refusal(404, "there is no such Observation in the last seven days"))
        .json();
  }

  private ObjectNode search(Context context, Caller caller) {
    Search search;
    try {
      search = Search.parse(parameters(context));
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, Objects.toString(e.getMessage()));
    }
    List<Observation> matches =
        search.matches(
            lookAt(caller, view -> PatientObservations.staysNamed(view, search.patient())));
    List<Observation> ahead = matches.stream().filter(search::isAhead).toList();
    List<Observation> page = ahead.subList(0, Math.min(search.count(), ahead.size()));

    ObjectNode bundle = resource("Bundle").put("type", "searchset").put("total", matches.size());
    link(bundle, "self", address(context, search.after().stream().toList()));
    if (!page.isEmpty() && page.size() < ahead.size()) {
      link(bundle, "next", address(context, List.of(page.get(page.size() - 1).position())));
    }
    for (Observation observation : page) {
      ObjectNode entry = bundle.withArrayProperty("entry").addObject();
      entry.put("fullUrl", base(context) + "/Observation/" + observation.id());
      entry.set("resource", observation.json());
      entry.putObject("search").put("mode", "match");
    }
    return bundle;
  }

  /** To a caller with units, another unit's patient looks like one who was never here. */
  private List<Observation> lookAt(Caller caller, Function<WardView, List<StayState>> chosen) {
    List<StayState> stays = ward.read(caller, chosen);
    for (StayState stay : stays) {
      ward.audit()
          .looked(
              caller,
              "fhir.viewed",
              stay.getBed(),
              new Patient(Objects.toString(stay.getPatientId()), ""));
    }
    return ward.read(caller, view -> PatientObservations.of(view, stays));
  }

  /** A search by POST may have parameters both in its address and in its form. */
  private static Map<String, List<String>> parameters(Context context) {
    Map<String, List<String>> all = new LinkedHashMap<>(context.queryParamMap());
    if (context.method().equals(HandlerType.POST) && !context.body().isEmpty()) {
      if (!context.isFormUrlencoded()) {
        throw new Refusal(415, "the body of a search must be application/x-www-form-urlencoded");
      }
      context
          .formParamMap()
          .forEach(
              (key, values) ->
                  all.merge(
                      key,
                      values,
                      (some, more) -> Stream.concat(some.stream(), more.stream()).toList()));
    }
    return all;
  }

  private Route.Handler answering(BiFunction<Context, Caller, ObjectNode> question) {
    return (context, caller) -> {
      ObjectNode answer;
      try {
        if (!parameters(context).getOrDefault("_format", List.of()).stream()
            .allMatch(format -> format.contains("json"))) {
          throw new Refusal(406, "JSON is the only format");
        }
        if (!ward.feed().historyComplete()) {
          // Half a history would pass for the whole.
          context.header("Retry-After", "5");
          throw new Refusal(503, "the history is still being read from Kafka");
        }
        answer = question.apply(context, caller);
      } catch (Refusal refusal) {
        context.status(refusal.status());
        answer = outcome(refusal);
      }
      context.contentType(MEDIA_TYPE).result(answer.toString().getBytes(UTF_8));
    };
  }

  private static ObjectNode outcome(Refusal refusal) {
    Map<Integer, String> codes =
        Map.of(404, "not-found", 406, "not-supported", 415, "not-supported", 503, "transient");
    ObjectNode outcome = resource("OperationOutcome");
    outcome
        .putArray("issue")
        .addObject()
        .put("severity", "error")
        .put("code", codes.getOrDefault(refusal.status(), "invalid"))
        .put("diagnostics", refusal.reason());
    return outcome;
  }

  private String address(Context context, List<Long> cursor) {
    List<String> pairs = new ArrayList<>();
    parameters(context)
        .forEach(
            (key, values) -> {
              if (!key.equals(Search.CURSOR)) {
                values.forEach(value -> pairs.add(key + "=" + URLEncoder.encode(value, UTF_8)));
              }
            });
    cursor.forEach(position -> pairs.add(Search.CURSOR + "=" + position));
    return base(context) + "/Observation?" + String.join("&", pairs);
  }

  private String base(Context context) {
    return server.addressFor(context) + "fhir";
  }

  private static void link(ObjectNode bundle, String relation, String url) {
    bundle.withArrayProperty("link").addObject().put("relation", relation).put("url", url);
  }

  private static ObjectNode resource(String type) {
    return JsonNodeFactory.instance.objectNode().put("resourceType", type);
  }
}
