package dev.isoline.access;

import dev.isoline.runtime.settings.Settings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A running server with one route for each role, and a clock that a test moves. */
final class Site implements AutoCloseable {
  final List<AccessEvent> audit = new CopyOnWriteArrayList<>();
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  final GuardedServer server;
  private volatile Instant now = Instant.now();

  Site(Map<String, String> given) {
    Map<String, String> values = new HashMap<>(Map.of("ward.port", "0"));
    values.putAll(given);
    server = new GuardedServer("ward", 0, Settings.of(values), meters, audit::add, new Moved());
    server.files("/", "site", Role.VIEWER);
    for (Role role : Role.values()) {
      server.get("/as/" + role.label(), role, (context, caller) -> context.result(caller.name()));
    }
    server.post("/size", Role.ANYONE, (c, caller) -> c.result("" + c.bodyAsBytes().length));
    server.get(
        "/patients/{id}",
        Role.ANYONE,
        (context, caller) -> {
          throw new IllegalStateException("no row for " + context.pathParam("id"));
        });
    server.start();
  }

  Visitor visitor() {
    return new Visitor(server);
  }

  void pass(Duration time) {
    now = now.plus(time);
  }

  @Override
  public void close() {
    server.close();
  }

  private final class Moved extends Clock {
    @Override
    public Instant instant() {
      return now;
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }
}
