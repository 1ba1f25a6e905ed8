package dev.isoline.producers.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.runtime.settings.Settings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SampleRoutesTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final Duration LONG = Duration.ofMinutes(1);
  private static final byte[] CHUNK = Requests.sample("chunk.json");

  private final MockProducer<String, byte[]> kafka =
      new MockProducer<>(false, null, new StringSerializer(), new ByteArraySerializer());
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final SampleIntake intake = new SignalDoor(kafka, 680).intake;
  private final GuardedServer server =
      new GuardedServer("gateway", 0, Settings.of(Map.of()), meters, event -> {});

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void answersOnlyWhenKafkaHasTheChunk() throws Exception {
    start(LONG);
    var answer = post("v1/samples", CHUNK);
    await().atMost(LONG).until(() -> kafka.history().size() == 1);
    await().during(Duration.ofMillis(200)).until(() -> !answer.isDone());
    kafka.completeNext();
    assertThat(answer.get().body()).contains("\"next\":\"2026-03-01T07:00:00.257800Z\"");
  }

  @Test
  void pushesBackWhenKafkaIsSlowAndTheRetryMakesNoDuplicate() throws Exception {
    start(Duration.ofMillis(50));
    for (int attempt = 0; attempt < 2; attempt++) {
      var answer = post("v1/samples", CHUNK).get();
      assertThat(answer.statusCode()).isEqualTo(503);
      assertThat(answer.headers().firstValue("Retry-After")).isPresent();
    }
    kafka.completeNext();
    assertThat(post("v1/samples", CHUNK).get().body()).contains("\"repeated\":true");
    assertThat(kafka.history()).hasSize(1);
  }

  @Test
  void writesAgainWhatKafkaRefused() {
    var first = intake.take(CHUNK.length, () -> JsonChunks.parse(CHUNK));
    kafka.errorNext(new NotEnoughReplicasException("one of three"));
    assertThat(first.stored()).isCompletedExceptionally();
    assertThat(intake.take(CHUNK.length, () -> JsonChunks.parse(CHUNK)).repeated()).isFalse();
    assertThat(kafka.history()).hasSize(2);
  }

  @Test
  void boundsWhatWaitsForKafkaAndFreesItAgain() {
    intake.take(SampleIntake.BUDGET_BYTES, () -> JsonChunks.parse(CHUNK));
    assertThatThrownBy(() -> intake.take(1, () -> JsonChunks.parse(CHUNK)))
        .isInstanceOfSatisfying(Refusal.class, full -> assertThat(full.status()).isEqualTo(429));
    kafka.completeNext();
    intake.take(1, () -> JsonChunks.parse(CHUNK));
    assertThatThrownBy(() -> intake.take(1, () -> JsonChunks.parse(new byte[0])))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(intake.waitingBytes()).isZero();
  }

  @Test
  void refusesBadInputInTheCallersOwnDialect() throws Exception {
    start(LONG);
    var fhir = post("fhir/Observation", CHUNK).get();
    assertThat(fhir.statusCode()).isEqualTo(400);
    assertThat(fhir.body()).contains("OperationOutcome", "resourceType must be Observation");
    assertThat(post("v1/samples", new byte[0]).get().body()).startsWith("{\"error\":");
    assertThat(kafka.history()).isEmpty();
  }

  private void start(Duration patience) {
    new SampleRoutes(intake, new ChunkLedger(InstantSource.system()), patience).addTo(server);
    server.start();
  }

  private CompletableFuture<HttpResponse<String>> post(String path, byte[] body) {
    var request =
        HttpRequest.newBuilder(server.address().resolve(path))
            .POST(BodyPublishers.ofByteArray(body));
    return HTTP.sendAsync(request.build(), BodyHandlers.ofString());
  }
}
