package dev.isoline.ward.internal.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.access.GuardedServer;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.fhir.FhirRoutes;
import dev.isoline.ward.internal.past.AlertStrips;
import dev.isoline.ward.internal.past.LookBack;
import dev.isoline.ward.internal.state.Topics;
import dev.isoline.ward.internal.tuning.TuningBook;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * The ward's server on loopback with no broker: what it publishes comes straight back to its state.
 * Every exchange is held against the OpenAPI description.
 */
final class ServedWard implements ReadProgress, AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(int status, String text, JsonNode json) {
    String error() {
      return status + " " + json.path("error").asText();
    }
  }

  final Topics topics;
  final AlertStrips strips;
  final TuningBook tuning = new TuningBook();
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  final List<String> rollbacks = new CopyOnWriteArrayList<>();
  final GuardedServer server;
  volatile Status status = Status.LIVE;
  volatile boolean historyComplete = true;
  volatile boolean kafkaAway;

  private final Loopback producer = new Loopback();
  private final AuditTrail audit;
  private final WardApi api;

  ServedWard(Map<String, String> settings) {
    topics = new Topics(Settings.of(settings));
    var lookBack = new LookBack(topics);
    strips = new AlertStrips(topics.state, lookBack, topics.publisher);
    var outbox = new RequestPublisher(new Publisher(topics.cluster, producer));
    audit = new AuditTrail(outbox, topics.clock, meters);
    server = new GuardedServer("ward", 0, Settings.of(settings), meters, audit::accessed);
    var ward = new Ward(topics.state, topics.signals, tuning, this, outbox, audit, topics.clock);
    FhirRoutes.addTo(server, ward);
    api =
        new WardApi(
            server,
            ward,
            lookBack,
            strips,
            (scope, version, author) -> rollbacks.add(scope + " " + version + " " + author),
            () -> List.of(new Receiver("pager", false, 2, "refused")),
            meters);
    server.start();
  }

  Answer get(String target) {
    return send(request(target), "");
  }

  /** The body may use single quotes for double ones. */
  Answer post(String target, String body) {
    return postExactly(target, body.replace('\'', '"'));
  }

  Answer post(String target, Map<String, ?> body) {
    return postExactly(target, JSON.valueToTree(body).toString());
  }

  Answer send(String method, String target, String body) {
    String json = body.replace('\'', '"');
    return send(request(target).method(method, HttpRequest.BodyPublishers.ofString(json)), json);
  }

  HttpRequest.Builder request(String target) {
    return HttpRequest.newBuilder(server.address().resolve(target));
  }

  <V> List<V> published(Topic<V> topic) {
    return producer.history().stream()
        .filter(record -> record.topic().equals(topics.cluster.name(topic)))
        .map(record -> topics.cluster.decode(topic, record.value()))
        .toList();
  }

  List<String> audited() {
    return published(Topic.AUDIT).stream().map(AuditEvent::getAction).toList();
  }

  @Override
  public Status status() {
    return status;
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

  @Override
  public void close() {
    api.close();
    server.close();
    audit.close();
  }

  private Answer postExactly(String target, String body) {
    return send(request(target).POST(HttpRequest.BodyPublishers.ofString(body)), body);
  }

  private Answer send(HttpRequest.Builder builder, String body) {
    HttpRequest request = builder.build();
    var response = HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    boolean json = response.headers().firstValue("Content-Type").orElse("").contains("json");
    int code = response.statusCode();
    JsonNode answer = parse(json ? response.body() : "null");
    JsonNode sent = parse(code < 400 && !body.isEmpty() ? body : "{}");
    Description.check(request.method(), request.uri().getRawPath(), sent, code, answer);
    return new Answer(code, response.body(), answer);
  }

  static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Loopback extends MockProducer<String, byte[]> {
    Loopback() {
      super(true, null, new StringSerializer(), new ByteArraySerializer());
    }

    @Override
    public synchronized Future<RecordMetadata> send(
        ProducerRecord<String, byte[]> record, Callback callback) {
      if (kafkaAway) {
        throw new TimeoutException("no broker");
      }
      if (record.topic().equals(topics.cluster.name(Topic.BEDS))) {
        topics.send(record.key(), topics.cluster.decode(Topic.BEDS, record.value()));
      } else if (record.topic().equals(topics.cluster.name(Topic.AUDIT))) {
        tuning.acceptAudit(topics.cluster.decode(Topic.AUDIT, record.value()));
        topics.state.acceptAudit(topics.cluster.decode(Topic.AUDIT, record.value()));
      } else if (record.topic().equals(topics.cluster.name(Topic.CHART))) {
        topics.chart(record.key(), topics.cluster.decode(Topic.CHART, record.value()));
      }
      return super.send(record, callback);
    }
  }
}
