package dev.isoline.ward.internal.api;

import static dev.isoline.access.Role.ADMIN;
import static dev.isoline.access.Role.ANYONE;
import static dev.isoline.access.Role.CLINICIAN;
import static dev.isoline.access.Role.DEVICE;
import static dev.isoline.access.Role.VIEWER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.access.Route;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route of the ward, with no sign-in and in each role. */
class RouteAccessTest {
  private static final String TABLE =
      """
      anyone    GET  /sign-in
      anyone    POST /sign-in
      anyone    GET  /sign-in/style.css
      anyone    GET  /sign-in/link.js
      anyone    GET  /sign-in/provider
      anyone    GET  /sign-in/callback
      anyone    POST /sign-out
      viewer    GET  /whoami
      viewer    GET  /*
      viewer    GET  /vendor/*
      viewer    GET  /fhir/metadata
      viewer    GET  /fhir/Observation
      viewer    POST /fhir/Observation/_search
      viewer    GET  /fhir/Observation/{id}
      viewer    GET  /api/openapi.yaml
      viewer    GET  /api/events
      viewer    GET  /api/traces
      viewer    GET  /api/beds
      viewer    GET  /api/beds/{bed}
      viewer    GET  /api/beds/{bed}/signal
      viewer    GET  /api/stays/{stay}/trend
      viewer    GET  /api/stays/{stay}/export
      viewer    GET  /api/alerts
      viewer    GET  /api/alerts/{alert}
      viewer    GET  /api/tuning
      viewer    GET  /api/tuning/history
      viewer    GET  /api/tuning/runs
      viewer    GET  /api/free-beds
      viewer    GET  /api/stays
      viewer    GET  /api/stays/{stay}
      viewer    GET  /api/stays/{stay}/moment
      viewer    GET  /api/stays/{stay}/chart
      viewer    GET  /api/protocols
      viewer    GET  /api/shift
      viewer    GET  /api/devices
      clinician PUT  /api/devices/{device}
      clinician DELETE /api/devices/{device}
      viewer    GET  /api/alerts/{alert}/strip
      clinician POST /api/beds/{bed}/undo-correction
      clinician POST /api/beds/{bed}/qt-lead
      clinician POST /api/stays/{stay}/undo-discharge
      clinician POST /api/stays/{stay}/doses
      clinician POST /api/stays/{stay}/electrolytes
      clinician POST /api/stays/{stay}/twelve-leads
      clinician POST /api/stays/{stay}/signatures
      clinician POST /api/stays/{stay}/chart/{entry}/withdraw
      clinician POST /api/notices/{notice}/seen
      clinician POST /api/alerts/{alert}/reopen
      clinician POST /api/beds/{bed}/admit
      clinician POST /api/beds/{bed}/transfer
      clinician POST /api/beds/{bed}/discharge
      clinician POST /api/beds/{bed}/limits
      clinician POST /api/beds/{bed}/reset-baseline
      clinician POST /api/beds/{bed}/notes
      clinician POST /api/beds/{bed}/label
      clinician POST /api/beds/{bed}/corrections
      clinician POST /api/alerts/{alert}/acknowledge
      clinician POST /api/alerts/{alert}/snooze
      clinician POST /api/alerts/{alert}/false
      admin     POST /api/tuning/rollback
      admin     POST /api/tuning/runs/{run}/approve
      admin     POST /api/tuning/runs/{run}/decline
      """;

  /** Spelt out here, so that a fault in the server's own order of roles cannot hide. */
  private static final Map<Role, Set<Role>> ADMITTED =
      Map.of(
          ANYONE, EnumSet.allOf(Role.class),
          VIEWER, EnumSet.of(VIEWER, CLINICIAN, ADMIN),
          CLINICIAN, EnumSet.of(CLINICIAN, ADMIN),
          ADMIN, EnumSet.of(ADMIN));

  private static final Map<Role, String> TOKENS = new EnumMap<>(Role.class);
  private static ServedWard ward;

  @BeforeAll
  static void serve(@TempDir Path folder) {
    Path file = folder.resolve("access");
    for (Role role : List.of(DEVICE, VIEWER, CLINICIAN, ADMIN)) {
      TOKENS.put(role, Credentials.addToken(file, role.label(), role));
    }
    ward = new ServedWard(Map.of("access.file", file.toString()));
  }

  @AfterAll
  static void stop() {
    ward.close();
  }

  static List<Route> table() {
    return TABLE
        .lines()
        .map(line -> line.split(" +"))
        .map(
            row ->
                new Route(row[1], row[2], row[0].equals("anyone") ? ANYONE : Role.granted(row[0])))
        .toList();
  }

  @Test
  void hasNoRouteButThoseOfTheTable() {
    assertThat(ward.server.routes()).containsExactlyInAnyOrderElementsOf(table());
  }

  @Test
  void describesEveryRouteOfTheApiWithItsRole() {
    assertThat(ward.server.routes())
        .filteredOn(route -> route.path().startsWith("/api/"))
        .containsExactlyInAnyOrderElementsOf(Description.routes());
  }

  @ParameterizedTest
  @MethodSource("table")
  void admitsOnlyTheRolesOfTheTable(Route route) throws Exception {
    for (Role caller : Role.values()) {
      int status = statusOf(route, caller);
      if (ADMITTED.get(route.role()).contains(caller)) {
        assertThat(status).as("as %s", caller).isNotEqualTo(403).isLessThan(500);
        // A sign-in with no password fails as such.
        assertThat(status == 401 && route.role() != ANYONE).as("as %s", caller).isFalse();
      } else {
        assertThat(status).as("as %s", caller).isEqualTo(caller == ANYONE ? 401 : 403);
      }
    }
  }

  private static int statusOf(Route route, Role caller) throws IOException, InterruptedException {
    HttpRequest.Builder request =
        ward.request(route.path().replaceAll("\\{\\w+}", "x").replace("*", ""))
            .method(route.method(), HttpRequest.BodyPublishers.noBody());
    if (caller != ANYONE) {
      request.header("Authorization", "Bearer " + TOKENS.get(caller));
    }
    HttpResponse<InputStream> response =
        ServedWard.HTTP.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    response.body().close();
    return response.statusCode();
  }
}
