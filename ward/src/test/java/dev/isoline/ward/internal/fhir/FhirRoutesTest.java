package dev.isoline.ward.internal.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.fhir.validation.SingleValidationMessage;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.access.GuardedServer;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.api.AuditTrail;
import dev.isoline.ward.internal.api.ReadProgress;
import dev.isoline.ward.internal.api.RequestPublisher;
import dev.isoline.ward.internal.api.Ward;
import dev.isoline.ward.internal.notify.Script;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FhirRoutesTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String QTC = "Observation?patient=P1&code=8636-3";

  private final Script script = new Script();
  private final Cluster cluster = Cluster.inMemory();
  private final MockProducer<String, byte[]> kafka =
      new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final AuditTrail audit =
      new AuditTrail(new RequestPublisher(new Publisher(cluster, kafka)), script, meters);
  private final GuardedServer server =
      new GuardedServer("ward", 0, Settings.of(Map.of()), meters, event -> {});
  private volatile boolean historyComplete = true;

  /** From 08:00:00, P1 has a window every five minutes: a QTc of 400 to 407 ms, then noise. */
  @BeforeEach
  void start() {
    script.admit("a", "P1", "");
    script.admit("<b>", "<script>|^~\\&\"", "");
    for (int window = 0; window < 9; window++) {
      script.pass(Duration.ofSeconds(15));
      script.measure("a", window < 8 ? 400 + window : Double.NaN);
      script.pass(Duration.ofSeconds(285));
    }
    script.measure("<b>", 500);
    script.sign("<b>", "signed", 505);
    FhirRoutes.addTo(server, new Ward(script.state, null, null, new Read(), null, audit, script));
    server.start();
  }

  @AfterEach
  void stop() {
    server.close();
    audit.close();
  }

  @Test
  void givesAnswersThatHapiValidates() throws Exception {
    FhirContext r4 = FhirContext.forR4Cached();
    var offline =
        new ValidationSupportChain(
            new DefaultProfileValidationSupport(r4),
            new InMemoryTerminologyServerValidationSupport(r4),
            new CommonCodeSystemsTerminologyService(r4));
    FhirValidator hapi =
        r4.newValidator().registerValidatorModule(new FhirInstanceValidator(offline));
    String hostile = "Observation?patient=%3Cscript%3E%7C%5E~%5C%26%22";
    assertThat(json(hostile).at("/entry/0/resource/subject/identifier/value").asText())
        .isEqualTo("<script>|^~\\&\"");
    String page = "Observation?patient=P1&_count=5";
    for (String path : List.of("metadata", page, hostile, "Observation?patient=x", "Observation")) {
      assertThat(errors(hapi, get(path).body())).as(path).isEmpty();
    }
    assertThat(errors(hapi, get(page).body().replace("preliminary", "maybe"))).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          patient=P1;                                                     43
          subject=Patient/P1&code=8867-4;                                 9
          patient:identifier=P1&code=http://loinc.org%7C76634-5;          8
          patient=P1&code=8634-8,8625-6;                                  17
          patient=P1&code=76635-2;                                        0
          patient=P1&code=http://snomed.info/sct%7C8634-8;                0
          patient=P2;                                                     0
          patient=P1&code=8636-3&date=2026-03;                            8
          patient=P1&code=8636-3&date=2026-03-02;                         0
          patient=P1&code=8636-3&date=2026-03-01T08:05;                   1
          patient=P1&code=8636-3&date=ge2026-03-01T09:30:00+01:00;        2
          patient=P1&code=8636-3&date=gt2026-02&date=lt2026-03-01T08:05:05Z; 2
          patient=P1&code=8636-3&date=eb2026-03-01T08:00:20Z;             1
          """)
  void searchesByPatientCodeAndDate(String query, int total) throws Exception {
    JsonNode bundle = json("Observation?" + query);
    assertThat(bundle.get("total").asInt()).isEqualTo(total);
    assertThat(bundle.path("entry").size()).isEqualTo(total);
  }

  @Test
  void pagesWithNoGapOrRepeatWhileReadingsArrive() throws Exception {
    List<Integer> values = new ArrayList<>();
    String next = QTC + "&_sort=-date&_count=3";
    while (!next.isEmpty()) {
      JsonNode bundle = json(next);
      bundle.get("entry").forEach(e -> values.add(e.at("/resource/valueQuantity/value").asInt()));
      next = bundle.at("/link/1/url").asText();
      script.pass(Duration.ofMinutes(5));
      script.measure("a", 450);
    }
    assertThat(values).containsExactly(407, 406, 405, 404, 403, 402, 401, 400);
  }

  @Test
  void readsWhatASearchFoundAndAuditsTheLook() throws Exception {
    JsonNode entry = json(QTC).at("/entry/2");
    assertThat(json(entry.get("fullUrl").asText())).isEqualTo(entry.get("resource"));
    await().until(() -> !kafka.history().isEmpty());
    assertThat(cluster.decode(Topic.AUDIT, kafka.history().get(0).value()).getDetails())
        .containsEntry("patient", "P1");
  }

  @ParameterizedTest
  @CsvSource({
    "Observation, 400",
    "Observation?patient=P1&patient=P2, 400",
    "Observation?patient=P1&value-quantity=gt500, 400",
    "Observation?patient=P1&date=2026-02-30, 400",
    "Observation?patient=P1&_count=-1, 400",
    "Observation?patient=P1&_format=xml, 406",
    "Observation/none, 404",
    "Observation/000000000000000000000000-1-15000-qt, 404"
  })
  void refusesWithAnOperationOutcome(String path, int status) throws Exception {
    assertThat(get(path).statusCode()).isEqualTo(status);
    assertThat(json(path).get("resourceType").asText()).isEqualTo("OperationOutcome");
  }

  @Test
  void searchesByPostWithParametersInTheFormAndTheAddress() throws Exception {
    var request =
        HttpRequest.newBuilder(server.address().resolve("fhir/Observation/_search?code=8636-3"))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("patient=P1&_count=5"));

    JsonNode bundle =
        new ObjectMapper().readTree(HTTP.send(request.build(), BodyHandlers.ofString()).body());

    assertThat(bundle.get("entry")).isEqualTo(json(QTC + "&_count=5").get("entry"));
    assertThat(json(bundle.at("/link/1/url").asText()).get("entry")).hasSize(3);
  }

  @Test
  void keepsEveryIdAndValueAsTheTrendAges() throws Exception {
    String firstHour = QTC + "&date=lt2026-03-01T09:00:00Z";
    JsonNode young = null;
    for (int window = 0; window < 3600; window++) {
      script.pass(Duration.ofSeconds(15));
      script.measure("a", 400 + window % 20 * 2);
      young = window == 100 ? json(firstHour).get("entry") : young;
    }

    assertThat(young).hasSize(11);
    assertThat(json(firstHour).get("entry")).isEqualTo(young);
  }

  @Test
  void givesASignedReadingAsFinalUntilItIsWithdrawn() throws Exception {
    script.sign("a", "r1", 512);

    JsonNode entry = json(QTC + "&status=final").at("/entry/0");
    script.withdraw("a", "r1");

    assertThat(entry.get("resource").toString())
        .contains("\"value\":512", "\"display\":\"dr.ann\"", "\"issued\":\"2026-03-01T08:45:00Z\"");
    assertThat(json(entry.get("fullUrl").asText()).get("status").asText())
        .isEqualTo("entered-in-error");
  }

  @Test
  void neverMixesTwoPatientsWithOneIdentifier() throws Exception {
    script.admitByAdt("e", "7", "EAST");
    script.admitByAdt("w", "7", "WEST");
    script.measure("e", 410);
    script.measure("w", 490);

    assertThat(get("Observation?patient=7").statusCode()).isEqualTo(400);
    assertThat(
            json("Observation?patient:identifier=WEST%7C7&code=8636-3").findValues("valueQuantity"))
        .extracting(value -> value.get("value").asInt())
        .containsExactly(490);
  }

  @Test
  void givesNoHalfHistoryAfterARestart() throws Exception {
    historyComplete = false;
    assertThat(get(QTC).statusCode()).isEqualTo(503);
  }

  private static List<SingleValidationMessage> errors(FhirValidator hapi, String resource) {
    return hapi.validateWithResult(resource).getMessages().stream()
        .filter(message -> message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0)
        .toList();
  }

  private HttpResponse<String> get(String path) throws Exception {
    var request = HttpRequest.newBuilder(server.address().resolve("fhir/").resolve(path));
    return HTTP.send(request.build(), BodyHandlers.ofString());
  }

  private JsonNode json(String path) throws Exception {
    return new ObjectMapper().readTree(get(path).body());
  }

  private final class Read implements ReadProgress {
    @Override
    public Status status() {
      return Status.LIVE;
    }

    @Override
    public boolean historyComplete() {
      return historyComplete;
    }

    @Override
    public CompletableFuture<Void> commandsSeen() {
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> tuningSeen() {
      return commandsSeen();
    }
  }
}
