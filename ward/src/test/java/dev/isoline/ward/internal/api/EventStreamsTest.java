package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.ecg.Alert;
import dev.isoline.ward.internal.state.Topics;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class EventStreamsTest {
  private static final Map<String, String> SCHEMAS =
      Map.of("bed", "Bed", "alert", "Alert", "tick", "Tick");

  private final ServedWard ward = new ServedWard(Map.of());
  private final Topics topics = ward.topics;

  /** The events up to a tick, each as its name and its subject's id. */
  private record Batch(List<String> events, List<JsonNode> data, String id) {}

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void resumesWithTheNewestStateOfWhatChangedMeanwhile() throws Exception {
    topics.measure("a", 400);
    topics.measure("b", 400);
    long raisedAt = topics.now();
    String alert = topics.raise("a", 510);
    Batch first = firstBatch(ward.request("/api/events"));
    topics.measure("a", 410);
    topics.measure("a", 420);
    topics.alert("a", Alert.State.CLEARED, raisedAt, 420);
    Batch resumed = firstBatch(ward.request("/api/events").header("Last-Event-ID", first.id));

    assertThat(first.events).containsExactly("reset", "bed a", "bed b", "alert " + alert, "tick");
    assertThat(resumed.events).containsExactly("bed a", "alert " + alert, "tick");
    assertThat(resumed.data.get(0).at("/latest/qtcMillis").asInt()).isEqualTo(420);
    assertThat(resumed.data.get(1).get("clearedAt").isNumber()).isTrue();
    assertThat(firstBatch(ward.request("/api/events?after=" + resumed.id)).events)
        .containsExactly("tick");
  }

  @Test
  void startsOverFromTheIdOfAnEarlierProcess() throws Exception {
    topics.measure("a", 400);
    var request = ward.request("/api/events?after=0a1b2c3d-2-0").header("Accept-Encoding", "gzip");

    assertThat(firstBatch(request).events).containsExactly("reset", "bed a", "tick");
  }

  @Test
  void servesOthersWhileOneReaderTakesNothing() throws Exception {
    // Ten thousand long ids make a first batch that no socket buffer holds.
    for (int bed = 0; bed < 9999; bed++) {
      topics.deliver("ß".repeat(120) + bed, null, Topics.window(topics.now(), 400));
    }
    try (Socket stalled = new Socket()) {
      stalled.setReceiveBufferSize(1024);
      stalled.connect(new InetSocketAddress("127.0.0.1", ward.server.port()));
      String request = "GET /api/events HTTP/1.1\r\nHost: 127.0.0.1:" + ward.server.port();
      stalled.getOutputStream().write((request + "\r\n\r\n").getBytes(UTF_8));
      await().atMost(Duration.ofSeconds(60)).until(() -> stalled.getInputStream().available() > 0);

      try (BufferedReader other = open(ward.request("/api/events"))) {
        assertThat(other.lines().anyMatch("event: tick"::equals)).isTrue();
        topics.raise("a", 510);
        assertThat(other.lines().anyMatch("event: alert"::equals)).isTrue();
      }
    }
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> ward.meters.get("isoline.ward.streams").gauge().value() == 0);
  }

  @Test
  void endsWhenItsTokenIsRemoved(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("access");
    Credentials.addToken(file, "other", Role.VIEWER);
    String bearer = "Bearer " + Credentials.addToken(file, "wall", Role.VIEWER);
    try (var guarded = new ServedWard(Map.of("access.file", file.toString()));
        var stream = open(guarded.request("/api/events").header("Authorization", bearer))) {
      assertThat(next(stream).events).contains("tick");
      Credentials.remove(file, "wall");

      assertThat(stream.lines().limit(100).count()).isLessThan(100);
    }
  }

  private static Batch firstBatch(HttpRequest.Builder request) throws Exception {
    try (BufferedReader stream = open(request)) {
      return next(stream);
    }
  }

  private static BufferedReader open(HttpRequest.Builder request) throws Exception {
    var response = ServedWard.HTTP.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    boolean gzip = response.headers().firstValue("Content-Encoding").isPresent();
    InputStream body = gzip ? unzipped(response.body()) : response.body();
    return new BufferedReader(new InputStreamReader(body, UTF_8));
  }

  private static InputStream unzipped(InputStream in) throws IOException {
    return new GZIPInputStream(in) {
      /** The inherited answer is always 1, which makes a reader wait for more than has come. */
      @Override
      public int available() {
        return 0;
      }
    };
  }

  private static Batch next(BufferedReader stream) throws IOException {
    List<String> events = new ArrayList<>();
    List<JsonNode> data = new ArrayList<>();
    String id = null;
    String name = null;
    while (!events.contains("tick")) {
      String[] field = stream.readLine().split(": ", 2);
      switch (field[0]) {
        case "id" -> id = field[1];
        case "event" -> name = field[1];
        case "data" -> {
          JsonNode value = ServedWard.parse(field[1]);
          if (SCHEMAS.containsKey(name)) {
            Description.conforms(value, SCHEMAS.get(name));
          }
          events.add((name + " " + value.path("id").asText()).strip());
          data.add(value);
        }
        default -> {}
      }
    }
    return new Batch(events, data, id);
  }
}
