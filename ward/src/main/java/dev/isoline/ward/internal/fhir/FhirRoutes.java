package dev.isoline.ward.internal.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.access.Route;
import dev.isoline.ward.internal.api.Ward;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;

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
    Matcher parts = Observation.ID.matcher(id);
    var missing = new Refusal(404, "there is no such Observation; old ones are merged into means");
    if (!parts.matches()) {
      throw missing;
    }
    String patient =
        ward.read(caller, WardView::patients).stream()
            .map(Patient::id)
            .filter(each -> Observation.keyOf(each).equals(parts.group(1)))
            .findAny()
            .orElseThrow(() -> missing);
    long start = Long.parseLong(parts.group(2));
    return lookAt(patient, caller).stream()
        .filter(reading -> reading.start() == start)
        .flatMap(reading -> Observation.of(patient, reading))
        .filter(observation -> observation.id().equals(id))
        .findAny()
        .orElseThrow(() -> missing)
        .json();
  }

  private ObjectNode search(Context context, Caller caller) {
    Search search = Search.parse(context.queryParamMap());
    List<Observation> matches = search.matches(lookAt(search.patient(), caller));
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

  private List<Reading> lookAt(String patient, Caller caller) {
    List<Reading> readings = ward.read(caller, view -> view.readings(patient, 0, Long.MAX_VALUE));
    String bed = readings.isEmpty() ? "" : readings.get(readings.size() - 1).bed();
    ward.audit().looked(caller, "fhir.viewed", bed, new Patient(patient, ""));
    return readings;
  }

  private Route.Handler answering(BiFunction<Context, Caller, ObjectNode> question) {
    return (context, caller) -> {
      ObjectNode answer;
      try {
        if (!context.queryParams("_format").stream().allMatch(format -> format.contains("json"))) {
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
    Map<Integer, String> codes = Map.of(404, "not-found", 406, "not-supported", 503, "transient");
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
    context
        .queryParamMap()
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
