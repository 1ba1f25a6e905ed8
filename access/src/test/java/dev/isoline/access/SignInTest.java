package dev.isoline.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.isoline.access.AccessEvent.Kind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignInTest {
  private static final String PASSWORD = "sinus rhythm & 60 ms";

  private Path file;
  private Site site;
  private Visitor nurse;

  @BeforeEach
  void start(@TempDir Path folder) {
    file = folder.resolve("access");
    Credentials.addUser(file, new Caller("nurse", Role.CLINICIAN), PASSWORD, 10);
    site = new Site(Map.of("access.file", file.toString()));
    nurse = site.visitor();
  }

  @AfterEach
  void stop() {
    site.close();
  }

  @ParameterizedTest
  @CsvSource({
    "ANYONE,    200 401 401 401 401",
    "DEVICE,    200 200 403 403 403",
    "VIEWER,    200 403 200 403 403",
    "CLINICIAN, 200 403 200 200 403",
    "ADMIN,     200 200 200 200 200"
  })
  void opensEachRouteToItsRolesOnly(Role role, String expected) throws Exception {
    String[] headers =
        role == Role.ANYONE ? new String[0] : bearer(Credentials.addToken(file, "program", role));
    List<String> statuses = new ArrayList<>();
    for (Role needed : Role.values()) {
      statuses.add("" + site.visitor().get("/as/" + needed.label(), headers).statusCode());
    }
    assertThat(String.join(" ", statuses)).isEqualTo(expected);
  }

  @Test
  void signsInAndOutAndAuditsBoth() throws Exception {
    assertThat(nurse.get("/", "Accept", "text/html").headers().firstValue("Location"))
        .contains("/sign-in");
    assertThat(nurse.signIn("nurse", "wrong").body()).contains("password is wrong");
    assertThat(nurse.signIn("Nurse", PASSWORD).headers().firstValue("Set-Cookie").orElseThrow())
        .contains("HttpOnly", "SameSite=Lax");
    assertThat(nurse.get("/whoami").body()).contains("\"nurse\"", "\"clinician\"");
    assertThat(nurse.get("/as/admin").statusCode()).isEqualTo(403);
    Visitor copy = site.visitor();
    copy.cookies.putAll(nurse.cookies);

    nurse.post("/sign-out", "");

    assertThat(copy.get("/whoami").statusCode()).isEqualTo(401);
    assertThat(site.audit)
        .extracting(AccessEvent::kind, AccessEvent::who)
        .containsExactly(
            tuple(Kind.SIGN_IN_FAILED, "nurse"),
            tuple(Kind.SIGNED_IN, "nurse"),
            tuple(Kind.ACCESS_DENIED, "nurse"),
            tuple(Kind.SIGNED_OUT, "nurse"));
  }

  @Test
  void doesNotAuditAPasswordTypedAsTheName() throws Exception {
    assertThat(nurse.signIn("typed-in-the-wrong-field", PASSWORD).statusCode()).isEqualTo(401);
    assertThat(site.audit).extracting(AccessEvent::who).containsExactly("anonymous");
  }

  @Test
  void refusesAnOverlongOrMalformedForm() throws Exception {
    assertThat(nurse.signIn("nurse", "x".repeat(5000)).statusCode()).isEqualTo(413);
    assertThat(nurse.post("/sign-in", "name=%zz&password=%").statusCode()).isEqualTo(401);
  }

  @Test
  void endsASessionWhenItsTimeIsUp() throws Exception {
    nurse.signIn("nurse", PASSWORD);
    site.pass(Duration.ofHours(12));
    assertThat(nurse.get("/whoami").statusCode()).isEqualTo(200);
    site.pass(Duration.ofHours(2));
    assertThat(nurse.get("/whoami").statusCode()).isEqualTo(401);
  }

  @Test
  void followsChangesToTheFileAtOnce() throws Exception {
    String[] token = bearer(Credentials.addToken(file, "pager", Role.VIEWER));
    nurse.signIn("nurse", PASSWORD);
    assertThat(nurse.get("/whoami", token).body()).contains("pager");

    Credentials.remove(file, "pager");
    assertThat(nurse.get("/whoami", token).statusCode()).isEqualTo(401);
    assertThat(nurse.get("/whoami").statusCode()).isEqualTo(200);

    Credentials.addUser(file, new Caller("nurse", Role.CLINICIAN), "another long password", 10);
    assertThat(nurse.get("/whoami").statusCode()).isEqualTo(401);
  }

  @Test
  void keepsItsUsersWhenTheFileIsSpoilt() throws Exception {
    Files.writeString(file, "oops");
    assertThat(nurse.signIn("nurse", PASSWORD).statusCode()).isEqualTo(303);
  }

  @Test
  void keepsASessionOverARestartOnlyWithTheSameSecret() throws Exception {
    var settings = Map.of("access.file", "" + file, "access.session.secret", "s".repeat(32));
    try (var before = new Site(settings);
        var after = new Site(settings)) {
      Visitor first = before.visitor();
      first.signIn("nurse", PASSWORD);
      Visitor second = after.visitor();
      second.cookies.putAll(first.cookies);
      nurse.cookies.putAll(first.cookies);
      assertThat(second.get("/whoami").statusCode()).isEqualTo(200);
      assertThat(nurse.get("/whoami").statusCode()).isEqualTo(401);
    }
  }

  @Test
  void limitsUsersAndTokensToTheirUnits() throws Exception {
    assertThat(Files.readAllLines(file).get(0)).isEqualTo("format 1");
    Credentials.addUser(
        file, new Caller("ann", Role.CLINICIAN, Set.of("ICU", "ccu")), PASSWORD, 10);
    String token = Credentials.addToken(file, new Caller("screen", Role.VIEWER, Set.of("icu")));

    nurse.signIn("ann", PASSWORD);

    assertThat(Files.readAllLines(file).get(0)).isEqualTo("format 2");
    assertThat(nurse.get("/whoami").body()).contains("[\"ccu\",\"icu\"]");
    assertThat(nurse.get("/whoami", "Authorization", "Bearer " + token).body())
        .contains("[\"icu\"]");
    Credentials.addUser(file, new Caller("ann", Role.CLINICIAN, Set.of("ccu")), PASSWORD, 10);
    assertThat(nurse.get("/whoami").statusCode()).isEqualTo(401);
    assertThatThrownBy(() -> new Caller("root", Role.ADMIN, Set.of("icu")))
        .hasMessageContaining("only a viewer or a clinician");
  }

  @Test
  void holdsBackGuessesAtOneNameWithoutLockingOutOthers() throws Exception {
    Credentials.addUser(file, new Caller("doctor", Role.CLINICIAN), PASSWORD, 10);
    for (int guess = 0; guess < SignIn.FAILURES_BY_NAME; guess++) {
      assertThat(nurse.signIn("nurse", "guess", "X-Forwarded-For", "192.0.2." + guess).statusCode())
          .isEqualTo(401);
    }
    assertThat(nurse.signIn("NURSE", PASSWORD).statusCode()).isEqualTo(429);
    assertThat(nurse.signIn("doctor", PASSWORD).statusCode()).isEqualTo(303);
    site.pass(Attempts.PERIOD.plusSeconds(1));
    assertThat(nurse.signIn("nurse", PASSWORD).statusCode()).isEqualTo(303);
  }

  @Test
  void holdsBackGuessesAtManyNamesByTheAddressThatTheProxySaw() throws Exception {
    try (var proxied = new Site(Map.of("access.file", "" + file, "ward.proxied", "true"))) {
      Visitor visitor = proxied.visitor();
      for (int guess = 0; guess < SignIn.FAILURES_BY_ADDRESS; guess++) {
        visitor.signIn("name" + guess, "guess", "X-Forwarded-For", guess + ", 192.0.2.1");
      }
      assertThat(visitor.signIn("nurse", PASSWORD, "X-Forwarded-For", "192.0.2.1").statusCode())
          .isEqualTo(429);
      assertThat(visitor.signIn("nurse", PASSWORD, "X-Forwarded-For", "192.0.2.2").statusCode())
          .isEqualTo(303);
    }
  }

  @Test
  void holdsBackBadTokensButNeverAGoodOne() throws Exception {
    String[] good = bearer(Credentials.addToken(file, "monitor", Role.DEVICE));
    for (int guess = 0; guess < SignIn.FAILURES_BY_ADDRESS; guess++) {
      assertThat(nurse.get("/as/device", bearer("stale")).statusCode()).isEqualTo(401);
    }
    assertThat(nurse.get("/as/device", bearer("stale")).statusCode()).isEqualTo(429);
    assertThat(nurse.get("/as/device", good).statusCode()).isEqualTo(200);
  }

  private static String[] bearer(String token) {
    return new String[] {"Authorization", "Bearer " + token};
  }
}
