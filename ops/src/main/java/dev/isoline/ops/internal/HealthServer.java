package dev.isoline.ops.internal;

import com.sun.net.httpserver.HttpExchange;
import dev.isoline.ops.internal.SmallServer.Reply;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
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

  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private final Map<String, Service> services;
  private final Supplier<String> metrics;
  private final String host;
  private final SmallServer server;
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

  private SmallServer open(Settings settings) {
    int port = settings.integer(PORT, 0, 65_535);
    try {
      return new SmallServer(PORT.key(), host, port, this::answer);
    } catch (IllegalStateException taken) {
      if (settings.isGiven(PORT)) {
        throw taken;
      }
      return new SmallServer(PORT.key(), host, 0, this::answer);
    }
  }

  private Reply answer(HttpExchange request) {
    if (!List.of("GET", "HEAD").contains(request.getRequestMethod())) {
      return new Reply(405, TEXT, "only GET is served\n");
    }
    return switch (request.getRequestURI().getPath()) {
      case "/health/live" -> verdict("live", service -> !serving || service.live());
      case "/health/ready" -> verdict("ready", service -> serving && service.ready());
      case "/metrics" -> new Reply(200, PROMETHEUS_TEXT, metrics.get());
      default -> new Reply(404, TEXT, "try /health/live, /health/ready or /metrics\n");
    };
  }

  private Reply verdict(String quality, Predicate<Service> test) {
    var lines = new StringBuilder();
    boolean all = true;
    for (Map.Entry<String, Service> service : services.entrySet()) {
      boolean passes = test.test(service.getValue());
      lines.append(service.getKey()).append(passes ? " " : " not ").append(quality).append('\n');
      all &= passes;
    }
    return new Reply(all ? 200 : 503, TEXT, lines.toString());
  }
}
