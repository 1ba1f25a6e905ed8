package dev.isoline.ward.internal.api;

import static dev.isoline.ward.internal.state.Topics.command;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.access.Caller;
import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.access.Route;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Changes;
import dev.isoline.ward.internal.state.Topics;
import dev.isoline.ward.internal.state.WardView;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Asks every route about another unit's patient, as a clinician who is limited to one unit. */
class UnitRightsTest {
  private static final String SECRET = "zq-hidden";

  private ServedWard ward;
  private Topics topics;
  private String limited;
  private String unlimited;

  @BeforeEach
  void serve(@TempDir Path folder) {
    Path file = folder.resolve("access");
    limited = Credentials.addToken(file, new Caller("nurse", Role.CLINICIAN, Set.of("cardio")));
    unlimited = Credentials.addToken(file, "doctor", Role.CLINICIAN);
    ward =
        new ServedWard(
            Map.of(
                "access.file",
                file.toString(),
                "ward.unit.cardio",
                "c-*",
                "ward.unit.icu",
                "i-1,i-2"));
    topics = ward.topics;
    topics.admit("c-1", "own");
  }

  @AfterEach
  void stop() {
    ward.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"i-1", "in-no-unit"})
  void givesNothingOfAnotherUnitsPatientByAnyRouteAndChangesNothing(String bed) throws Exception {
    topics.send(bed, command(BedAction.ADMIT).setPatientId(SECRET).setPatientName(SECRET).build());
    topics.send(bed, command(BedAction.NOTE).setText(SECRET).setNeedsAttention(true).build());
    topics.measure(bed, 517);
    topics.signal(bed, topics.now(), 15, 7777);
    topics.dose(bed, SECRET);
    String alert = topics.raise(bed, 517);
    String stay = topics.bed(bed).stay();
    topics.state.devices().assign(SECRET, new DeviceAssignment(bed, null, "doctor", 0L));
    String notice = topics.state.read(WardView::notices).get(0).id();
    String query = "?bed=%s&patient=%s&at=%d&unit=icu".formatted(bed, SECRET, topics.now());
    Pattern leak = Pattern.compile(SECRET + "|" + stay + "|:517\\b|7777,");
    Map<String, String> bodies =
        Map.of(
            "admit", "{'patientId':'x'}",
            "transfer", "{'toBed':'c-9'}",
            "notes", "{'text':'x'}",
            "label", "{'label':'x'}",
            "snooze", "{'minutes':5}",
            "false", "{'reason':'x'}",
            "doses", "{'drug':'x','amount':1,'unit':'mg'}",
            "corrections", "{'evidence':'x'}",
            "undo-correction", "{'correction':'x'}");

    int leakingWithoutLimit = 0;
    for (Route route : ward.server.routes()) {
      String path =
          route
              .path()
              .replace("{bed}", bed)
              .replace("{stay}", stay)
              .replace("{alert}", alert)
              .replace("{notice}", notice)
              .replaceAll("\\{\\w+}", SECRET);
      if (route.role() == Role.ANYONE || route.role() == Role.ADMIN || path.endsWith("*")) {
        continue;
      }
      String target = path + (path.startsWith("/fhir") ? "?patient=" + SECRET : query);
      String body = bodies.getOrDefault(path.replaceAll(".*/", ""), "{}").replace('\'', '"');
      String answer = ask(route.method(), target, body, limited);
      // An answer may repeat the address that it was asked at.
      assertThat(answer.replace("patient=" + SECRET, ""))
          .as(route.toString())
          .doesNotContainPattern(leak);
      if (route.path().matches("/api/.*\\{(bed|stay|alert|notice)}.*")) {
        assertThat(answer).as(route.toString()).startsWith("404");
      }
      if (route.method().equals("GET") && leak.matcher(ask("GET", target, "", unlimited)).find()) {
        leakingWithoutLimit++;
      }
    }

    assertThat(leakingWithoutLimit).isGreaterThanOrEqualTo(15);
    assertThat(ward.published(Topic.BEDS)).isEmpty();
    assertThat(ward.published(Topic.CHART)).isEmpty();
    assertThat(ask("GET", "/api/beds", "", limited)).contains("\"own\"");
  }

  @Test
  void takesAPatientsAlertOffTheScreensOfTheUnitThatTheyLeave() {
    topics.raise("c-1", 517);
    Predicate<String> cardio = "cardio"::equals;
    Changes before = topics.state.read(cardio, view -> view.changesAfter(0));

    topics.send("c-1", command(BedAction.TRANSFER).setToBed("i-2").build());

    Changes after = topics.state.read(cardio, view -> view.changesAfter(before.revision()));
    assertThat(before.alerts()).hasSize(1);
    assertThat(after.reset()).isTrue();
    assertThat(after.alerts()).isEmpty();
    assertThat(topics.state.read("icu"::equals, WardView::alerts))
        .extracting(AlertCase::bed)
        .containsExactly("i-2");
  }

  /** The status and the body; of the event stream, its first batch. */
  private String ask(String method, String target, String body, String token) throws Exception {
    var request =
        ward.request(target)
            .method(
                method,
                method.equals("GET")
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body))
            .header("Authorization", "Bearer " + token);
    var response = ServedWard.HTTP.send(request.build(), HttpResponse.BodyHandlers.ofLines());
    try (Stream<String> lines = response.body()) {
      var text = new StringBuilder(response.statusCode() + " ");
      for (Iterator<String> each = lines.iterator();
          each.hasNext() && text.indexOf("\"feed\":") < 0; ) {
        text.append(each.next()).append('\n');
      }
      return text.toString();
    }
  }
}
