package dev.isoline.runtime.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpServer;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import dev.isoline.schemas.topic.SchemaIdHeader;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client against a scripted server, for the answers that a healthy registry never gives. */
class RestRegistryTest {
  private static final Schema INT = Schema.create(Schema.Type.INT);

  private final List<String> authorizations = new CopyOnWriteArrayList<>();
  private final List<String> paths = new CopyOnWriteArrayList<>();
  private final Map<String, Deque<String>> scripted = new ConcurrentHashMap<>();
  private HttpServer server;
  private volatile int status = 200;
  private volatile String body = "{\"schema\": \"\\\"int\\\"\"}";

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          authorizations.add("" + exchange.getRequestHeaders().getFirst("Authorization"));
          boolean broken = exchange.getRequestURI().getPath().startsWith("/broken/");
          String path = URLDecoder.decode(exchange.getRequestURI().toString(), UTF_8);
          paths.add(path);
          String answer = (broken ? 503 : status) + " " + body;
          Deque<String> answers = scripted.get(path);
          if (answers != null) {
            answer = answers.size() > 1 ? answers.remove() : answers.element();
          }
          exchange.sendResponseHeaders(Integer.parseInt(answer.substring(0, 3)), 0);
          exchange.getResponseBody().write(answer.substring(4).getBytes(UTF_8));
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void asksOnceForEachIdAndRunsOnWhenTheRegistryFails() {
    RestRegistry registry = registry(url(), Map.of());
    assertThat(registry.schema(1)).contains(INT);

    status = 500;

    assertThat(registry.schema(1)).contains(INT);
    assertThat(authorizations).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"404, <html>a proxy's page</html>", "401, {}", "429, {}", "503, {}", "200, welcome"})
  void neverTakesAnOutageForAnUnknownSchema(int status, String body) {
    this.status = status;
    this.body = body;

    assertThatThrownBy(() -> registry(url(), Map.of()).schema(1))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageStartingWith("the schema registry at " + url());
  }

  @Test
  void triesTheNextAddress() {
    assertThat(registry(url() + "/broken, " + url() + "/", Map.of()).schema(1)).contains(INT);
  }

  @Test
  void sendsCredentialsFromEachSourceAndKeepsThemOutOfErrors() {
    String withPassword = url().replace("//", "//ann:s%40cret@");
    registry(url(), Map.of("basic.auth.user.info", "ann:s@cret")).schema(1);
    registry(withPassword, Map.of("basic.auth.credentials.source", "URL")).schema(1);
    registry(url(), Map.of("bearer.auth.token", "abc")).schema(1);
    assertThat(authorizations)
        .containsExactly("Basic YW5uOnNAY3JldA==", "Basic YW5uOnNAY3JldA==", "Bearer abc");

    status = 401;
    assertThatThrownBy(() -> registry(withPassword, Map.of()).ping())
        .hasMessageContaining("refuses our credentials")
        .hasMessageNotContaining("cret");
  }

  @Test
  void refusesSettingsThatCannotWork() {
    assertThatThrownBy(() -> registry("127.0.0.1:1", Map.of()))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("starts with http://");
    assertThatThrownBy(() -> registry(url(), Map.of("schema.registry.ssl.trustore", "x")))
        .hasMessage("unknown setting schema.registry.ssl.trustore");
    assertThatThrownBy(
            () -> registry(url(), Map.of("schema.registry.ssl.truststore.location", "absent.jks")))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("absent.jks");
  }

  @Test
  void takesA403ForAnUnknownIdOnlyWhileOurOwnSchemaCanBeRead() {
    RestRegistry registry = registry(url(), Map.of());
    script("/subjects/s", "200 {'id': 1}");
    registry.idOf("s", INT);
    script("/schemas/ids/666", "403 {'error_code': 40301}");

    assertThat(registry.schema(666)).isEmpty();

    status = 403;
    assertThatThrownBy(() -> registry.schema(2)).isInstanceOf(RegistryUnavailableException.class);
  }

  @Test
  void remembersAMissForAFewSeconds() {
    var now = new AtomicReference<>(Instant.EPOCH);
    var registry = new RestRegistry(Settings.of(Map.of("schema.registry.url", url())), now::get);
    script("/schemas/ids/7", "404 {'error_code': 40403}", "200 " + body);

    assertThat(registry.schema(7)).isEmpty();
    assertThat(registry.schema(7)).isEmpty();
    now.set(Instant.ofEpochSecond(5));
    assertThat(registry.schema(7)).contains(INT);
  }

  @Test
  void followsReferencesWithinItsContext() {
    String references = "[{'name': 'Part', 'subject': 'part', 'version': 2}]";
    script(
        "/schemas/ids/1?subject=:.icu:",
        "200 {'schema': '[\\'null\\', \\'Part\\']', 'references': " + references + "}");
    script(
        "/subjects/:.icu:part/versions/2",
        "200 {'schema': '{\\'type\\': \\'fixed\\', \\'name\\': \\'Part\\', \\'size\\': 3}'}");

    Schema read =
        registry(url(), Map.of("schema.registry.context", ".icu")).schema(1).orElseThrow();

    assertThat(read.getTypes().get(1).getFixedSize()).isEqualTo(3);
  }

  @Test
  void asksAgainWhenTheRegistryIsBusy() {
    script("/schemas/ids/1", "429 {}", "408 {}", "200 " + body);

    assertThat(registry(url(), Map.of()).schema(1)).contains(INT);
  }

  @Test
  void renewsAnOauthTokenThatExpiresOrIsRefused() {
    script(
        "/token",
        "200 {'access_token': 'a', 'expires_in': 0}",
        "200 {'access_token': 'b'}",
        "200 {'access_token': 'c'}");
    script("/schemas/ids/4", "401 {}", "200 " + body);
    RestRegistry registry =
        registry(
            url(),
            Map.of(
                "bearer.auth.credentials.source",
                "OAUTHBEARER",
                "bearer.auth.issuer.endpoint.url",
                url() + "/token",
                "bearer.auth.client.id",
                "ann",
                "bearer.auth.client.secret",
                "x"));

    for (int id = 1; id <= 4; id++) {
      assertThat(registry.schema(id)).contains(INT);
    }

    String client = "Basic YW5uOng=";
    assertThat(authorizations)
        .containsExactly(
            client, "Bearer a", client, "Bearer b", "Bearer b", "Bearer b", client, "Bearer c");
  }

  @Test
  void readsAValueWhoseSchemaIsNamedByAGuidInAHeader() {
    var state = DeliveryState.newBuilder().setTold("raised").setChangedMillis(5).build();
    byte[] plain = Cluster.inMemory().encode(Topic.DELIVERIES, state);
    body =
        JsonNodeFactory.instance
            .objectNode()
            .put("schema", state.getSchema().toString())
            .toString();
    var headers =
        new RecordHeaders()
            .add("__value_schema_id", HexFormat.of().parseHex("01" + "0123456789abcdef".repeat(2)));
    var cluster = new Cluster(Settings.of(Map.of("schema.registry.url", url())));

    byte[] joined = SchemaIdHeader.join(headers, Arrays.copyOfRange(plain, 5, plain.length));

    assertThat(cluster.decode(Topic.DELIVERIES, joined)).isEqualTo(state);
    assertThat(paths).containsExactly("/schemas/guids/01234567-89ab-cdef-0123-456789abcdef");
  }

  /** Each answer is a status and a body with single quotes. The last one repeats. */
  private void script(String path, String... answers) {
    scripted.put(
        path, new ArrayDeque<>(Stream.of(answers).map(text -> text.replace('\'', '"')).toList()));
  }

  private String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private static RestRegistry registry(String url, Map<String, String> more) {
    return new RestRegistry(Settings.of(more).with(RestRegistry.URL, url));
  }
}
