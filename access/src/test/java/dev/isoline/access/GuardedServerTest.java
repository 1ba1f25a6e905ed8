package dev.isoline.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardedServerTest {
  private static Site site;

  @BeforeAll
  static void start() {
    site = new Site(Map.of());
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @Test
  void listensOnLoopbackAndNeedsNoSignInThere() throws Exception {
    assertThat(site.server.address().getHost()).isEqualTo("127.0.0.1");
    assertThat(site.visitor().get("/as/admin").body()).isEqualTo("local");
  }

  @ParameterizedTest
  @CsvSource({
    "ward.host, 0.0.0.0",
    "ward.host, ::",
    "ward.url, https://ward.example",
    "ward.aliases, ward.example",
    "ward.proxied, true"
  })
  void refusesToFaceTheNetworkWithoutSignIn(String key, String value) {
    var settings = Settings.of(Map.of(key, value));
    assertThatThrownBy(() -> unstarted(settings))
        .isInstanceOf(SettingException.class)
        .hasMessageContainingAll(key, "set up sign-in first");
  }

  @Test
  void takesAnyAddressOnceSignInIsSetUp() {
    var settings = Settings.of(Map.of("ward.host", "0.0.0.0", "ward.aliases", "ward.example"));
    var binding = new Binding(new Binding.Keys("ward", 0), settings, true);
    assertThat(binding.answersTo("192.0.2.7:8080")).isTrue();
    assertThat(binding.answersTo("WARD.example")).isTrue();
    assertThat(binding.answersTo("other.example")).isFalse();
  }

  @Test
  void namesAPortThatIsInUse() {
    String port = "" + site.server.port();
    try (var second = unstarted(Settings.of(Map.of("ward.port", port)))) {
      assertThatThrownBy(second::start).hasMessageContainingAll(port, "in use", "ward.port");
    }
  }

  @Test
  void takesNoRouteWithoutARoleOrAfterTheStart() {
    assertThatThrownBy(() -> unstarted(Settings.of(Map.of())).get("/x", null, (c, who) -> {}))
        .hasMessageContaining("needs a role");
    assertThatThrownBy(() -> site.server.get("/late", Role.ANYONE, (c, who) -> {}))
        .hasMessageContaining("after the start");
  }

  @ParameterizedTest
  @CsvSource({"localhost:1, 200", "[::1], 200", "other.example, 421", "127.0.0.1.example, 421"})
  void answersOnlyToItsOwnHostNames(String host, int status) throws Exception {
    assertThat(raw("GET /as/viewer HTTP/1.0\r\nHost: " + host + "\r\n\r\n"))
        .startsWith("HTTP/1.1 " + status);
  }

  @ParameterizedTest
  @CsvSource({
    "Sec-Fetch-Site, same-origin, 200",
    "Sec-Fetch-Site, same-site, 403",
    "Sec-Fetch-Site, cross-site, 403",
    "Origin, https://other.example, 403",
    "Origin, http://127.0.0.1:1, 403",
    "Origin, null, 403"
  })
  void refusesRequestsFromOtherSites(String header, String value, int status) throws Exception {
    assertThat(site.visitor().post("/size", "x", header, value).statusCode()).isEqualTo(status);
  }

  @Test
  void letsALinkFromAnotherSiteOpenThePageButNotAFormPost() throws Exception {
    String[] link = {"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"};
    assertThat(site.visitor().get("/", link).statusCode()).isEqualTo(200);
    assertThat(site.visitor().post("/size", "x", link).statusCode()).isEqualTo(403);
    String origin = "http://127.0.0.1:" + site.server.port();
    assertThat(site.visitor().post("/size", "x", "Origin", origin).statusCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/missing", "/patients/1"})
  void setsTheContentSecurityPolicyOnEveryAnswer(String path) throws Exception {
    assertThat(site.visitor().get(path).headers().firstValue("Content-Security-Policy"))
        .hasValueSatisfying(policy -> assertThat(policy).startsWith("default-src 'self'"));
  }

  @Test
  void limitsTheSizeOfARequestThatStatesNoLength() throws Exception {
    byte[] large = new byte[GuardedServer.MAX_REQUEST_BYTES + 1];
    var body = BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large));
    var answer = site.visitor().send("POST", "/size", body);
    assertThat(answer.statusCode()).isEqualTo(413);
    assertThat(answer.body()).contains("over 4194304 bytes");
  }

  @Test
  void servesOnlyTheFilesOfItsFolder() throws Exception {
    var page = site.visitor().get("/");
    assertThat(page.body()).contains("the page");
    assertThat(page.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/html");
    assertThat(raw("GET /x/../../outside.txt HTTP/1.0\r\nHost: localhost\r\n\r\n"))
        .doesNotContain("not for serving");
    assertThat(site.visitor().get("/outside.txt").statusCode()).isEqualTo(404);
  }

  @Test
  void keepsIdentifiersOutOfErrorsAndMetricLabels() throws Exception {
    var answer = site.visitor().get("/patients/MRN-4711");
    assertThat(answer.statusCode()).isEqualTo(500);
    assertThat(answer.body()).doesNotContain("4711");
    await().until(() -> site.meters.getMetersAsString().contains("/patients/{id}"));
    assertThat(site.meters.getMetersAsString()).doesNotContain("MRN");
  }

  @Test
  void logsAFaultWithItsPlaceButNotItsMessages() {
    var fault = new IllegalStateException("MRN-4711", new NumberFormatException("MRN-4711"));
    Throwable logged = Failures.withoutMessages(fault);
    assertThat(logged).hasMessage("java.lang.IllegalStateException");
    assertThat(logged.getCause()).hasMessage("java.lang.NumberFormatException");
    assertThat(logged.getStackTrace()).isEqualTo(fault.getStackTrace());
  }

  private static GuardedServer unstarted(Settings settings) {
    return new GuardedServer("ward", 0, settings, new SimpleMeterRegistry(), event -> {});
  }

  private static String raw(String request) throws Exception {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), site.server.port())) {
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
