package dev.isoline.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signs in at a real Keycloak with its default mappers. The profile {@code keycloak} runs it. */
class KeycloakCheck {
  private static final String REALM =
      """
      {"realm": "hospital", "enabled": true,
       "roles": {"realm": [{"name": "icu-nurses"}, {"name": "porters"}]},
       "clients": [{"clientId": "isoline", "secret": "shh", "redirectUris": ["*"]}],
       "users": [%s, %s]}
      """;
  private static final String USER =
      """
      {"username": "%1$s", "enabled": true, "realmRoles": ["%2$s"], "email": "%1$s@ward.example",
       "firstName": "A", "lastName": "B", "credentials": [{"type": "password", "value": "secret"}]}
      """;

  @Test
  void givesTheRoleAndUnitOfTheDocumentedExample(@TempDir Path folder) throws Exception {
    Path home = Path.of(System.getProperty("keycloak.home"));
    Files.writeString(
        Files.createDirectories(home.resolve("data/import")).resolve("hospital-realm.json"),
        REALM.formatted(USER.formatted("ann", "icu-nurses"), USER.formatted("bob", "porters")));
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path log = folder.resolve("log");
    Process keycloak =
        new ProcessBuilder(
                "sh",
                home + "/bin/kc.sh",
                "start-dev",
                "--import-realm",
                "--db=dev-mem",
                "--http-host=127.0.0.1",
                "--http-port=" + port)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    var settings =
        Map.of(
            "access.oidc.issuer", "http://127.0.0.1:" + port + "/realms/hospital",
            "access.oidc.client.secret", "shh",
            "access.oidc.roles.claim", "realm_access.roles",
            "access.oidc.role.clinician", "icu-nurses, icu-doctors",
            "access.oidc.unit.icu", "icu-nurses");
    try (var site = new Site(settings)) {
      await()
          .atMost(Duration.ofMinutes(5))
          .until(() -> !keycloak.isAlive() || Files.readString(log).contains("Listening on"));
      assertThat(Files.readString(log)).contains("Listening on");

      assertThat(signIn(site, "ann").get("/whoami").body())
          .contains("\"ann\"", "\"clinician\"", "[\"icu\"]");
      assertThat(signIn(site, "bob").get("/whoami").statusCode()).isEqualTo(401);
    } finally {
      keycloak.descendants().forEach(ProcessHandle::destroyForcibly);
      keycloak.destroyForcibly();
    }
  }

  private static Visitor signIn(Site site, String user) throws Exception {
    Visitor browser = site.visitor();
    Matcher form =
        Pattern.compile("action=\"([^\"]+)\"")
            .matcher(browser.get(target(browser.get("/sign-in/provider"))).body());
    assertThat(form.find()).as("Keycloak's form").isTrue();
    browser.get(
        target(
            browser.post(
                form.group(1).replace("&amp;", "&"),
                "password=secret&username=" + user,
                "Content-Type",
                "application/x-www-form-urlencoded")));
    return browser;
  }

  private static String target(HttpResponse<String> redirect) {
    return redirect.headers().firstValue("Location").orElseThrow();
  }
}
