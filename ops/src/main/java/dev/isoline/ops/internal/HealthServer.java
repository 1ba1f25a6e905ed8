package dev.isoline.ops.internal;

import dev.isoline.runtime.Service;
import dev.isoline.runtime.http.WebServer;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Liveness, readiness and Prometheus metrics. They hold nothing about a patient. */
public final class HealthServer implements AutoCloseable {
  public static final Setting HOST =
      new Setting("health.host", Ports.LOOPBACK, "Address of the health and metrics routes.");
  public static final Setting PORT =
      new Setting(
          "health.port",
          "9464",
          "Their port. Unless it is given, a free one is taken when this one is in use.");
  public static final List<Setting> SETTINGS = List.of(HOST, PORT);

  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private final Map<String, Service> services;
  private final Supplier<String> metrics;
  private final String host;
  private final WebServer server;
  private volatile boolean serving;

  HealthServer(Settings settings, Map<String, Service> services, Supplier<String> metrics) {
    this.services = new LinkedHashMap<>(services);
    this.metrics = metrics;
    host = settings.text(HOST);
    server = open(settings);
  }

  String url() {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port();
  }

  /** While starting and while stopping, the process is live but not ready. */
  void setServing(boolean serving) {
    this.serving = serving;
  }

  @Override
  public void close() {
    server.close();
  }

  private WebServer open(Settings settings) {
    int port = settings.integer(PORT, 0, 65_535);
    try {
      return new WebServer(PORT.key(), host, port, this::addRoutes);
    } catch (IllegalStateException taken) {
      if (settings.isGiven(PORT)) {
        throw taken;
      }
      return new WebServer(PORT.key(), host, 0, this::addRoutes);
    }
  }

  private void addRoutes(JavalinConfig config) {
    config.http.defaultContentType = "text/plain; charset=utf-8";
    config.http.prefer405over404 = true;
    // Left to itself, Javalin answers HEAD with 200 and does not run the check.
    for (HandlerType method : List.of(HandlerType.GET, HandlerType.HEAD)) {
      config.routes.addHttpHandler(
          method,
          "/health/live",
          context -> report(context, "live", service -> !serving || service.live()));
      config.routes.addHttpHandler(
          method,
          "/health/ready",
          context -> report(context, "ready", service -> serving && service.ready()));
    }
    config.routes.get(
        "/metrics", context -> context.contentType(PROMETHEUS_TEXT).result(metrics.get()));
    config.routes.error(
        404, context -> context.result("try /health/live, /health/ready or /metrics\n"));
  }

  private void report(Context context, String quality, Predicate<Service> test) {
    var lines = new StringBuilder();
    boolean all = true;
    for (Map.Entry<String, Service> service : services.entrySet()) {
      boolean passes = test.test(service.getValue());
      lines.append(service.getKey()).append(passes ? " " : " not ").append(quality).append('\n');
      all &= passes;
    }
    context.status(all ? 200 : 503).result(lines.toString());
  }
}
