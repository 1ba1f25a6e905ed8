package dev.isoline.ops.internal;

import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The started services of one process, with their health and metrics routes. */
public final class RunningServices implements AutoCloseable {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

  private final Closer parts = new Closer();
  private final Map<String, Service> services = new LinkedHashMap<>();
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final HealthServer health;

  /** Starts them all, or none: a failure stops those that had started. */
  public RunningServices(List<Services.Kind> kinds, Cluster cluster, Settings settings) {
    try {
      parts.add(meters::close);
      measureProcess();
      // Added first and so closed last: the routes answer while the services wind down.
      Closer routes = parts.add(new Closer());
      for (Services.Kind kind : kinds) {
        Service service = parts.add(kind.factory().create(cluster, settings, meters));
        services.put(kind.name(), service);
        Gauge.builder("isoline.service.ready", () -> service.ready() ? 1 : 0)
            .description("1 when the service has caught up and is doing its work")
            .tag("service", kind.name())
            .register(meters);
      }
      health = routes.add(new HealthServer(settings, services, meters::scrape));
      services.values().forEach(Service::start);
      health.setServing(true);
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  /** The running service of this class. */
  public <T extends Service> T get(Class<T> type) {
    return services.values().stream()
        .filter(type::isInstance)
        .map(type::cast)
        .findAny()
        .orElseThrow();
  }

  public String healthUrl() {
    return health.url();
  }

  public boolean ready() {
    return services.values().stream().allMatch(Service::ready);
  }

  /** Throws when a service has failed for good, so that the process ends and is restarted. */
  public void requireLive() {
    services.forEach(
        (name, service) -> {
          if (!service.live()) {
            throw new IllegalStateException("the " + name + " service has failed; see the log");
          }
        });
  }

  /** Waits until all are ready; false when asked to stop first. */
  public boolean awaitReady(StopSignal stop) {
    while (!ready()) {
      requireLive();
      if (stop.await(WATCH_INTERVAL)) {
        return false;
      }
    }
    return true;
  }

  /** Waits until asked to stop. */
  public void awaitStop(StopSignal stop) {
    while (!stop.await(WATCH_INTERVAL)) {
      requireLive();
    }
  }

  @Override
  public void close() {
    health.setServing(false);
    parts.close();
  }

  private void measureProcess() {
    new JvmMemoryMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    new UptimeMetrics().bindTo(meters);
    parts.add(new JvmGcMetrics()).bindTo(meters);
  }
}
