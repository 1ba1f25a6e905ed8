package dev.isoline.runtime.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client against a scripted server, for the answers that a healthy registry never gives. */
class RestRegistryTest {
  private static final Schema INT = Schema.create(Schema.Type.INT);

  private final List<String> authorizations = new CopyOnWriteArrayList<>();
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
          exchange.sendResponseHeaders(broken ? 503 : status, 0);
          exchange.getResponseBody().write(body.getBytes(UTF_8));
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

  private String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private static RestRegistry registry(String url, Map<String, String> more) {
    return new RestRegistry(Settings.of(more).with(RestRegistry.URL, url));
  }
}
