package dev.isoline.ward;

import dev.isoline.access.GuardedServer;
import dev.isoline.ecg.Alert;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.ward.internal.WardFeed;
import dev.isoline.ward.internal.api.AuditTrail;
import dev.isoline.ward.internal.api.RequestPublisher;
import dev.isoline.ward.internal.api.Ward;
import dev.isoline.ward.internal.api.WardApi;
import dev.isoline.ward.internal.fhir.FhirRoutes;
import dev.isoline.ward.internal.live.LiveSignals;
import dev.isoline.ward.internal.notify.Notifier;
import dev.isoline.ward.internal.past.AlertStrips;
import dev.isoline.ward.internal.past.KafkaSearch;
import dev.isoline.ward.internal.past.LookBack;
import dev.isoline.ward.internal.past.SavedTrends;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import dev.isoline.ward.internal.tuning.TuningBook;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ward's page and API. It keeps no truth of its own: all is rebuilt from the topics. */
public final class WardService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(WardService.class);
  private static final String NAME = "ward";
  private static final int DEFAULT_PORT = 8080;

  public static final List<Setting> SETTINGS =
      Stream.concat(
              GuardedServer.settings(NAME, DEFAULT_PORT).stream(),
              Stream.concat(WardState.SETTINGS.stream(), Notifier.SETTINGS.stream()))
          .toList();

  /** Somebody waits for the answer, and a change that failed must not take effect much later. */
  private static final Map<String, Integer> SHORT_TIMEOUTS =
      Map.of(
          ProducerConfig.MAX_BLOCK_MS_CONFIG, 5000,
          ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 8000,
          ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 10_000);

  private final InstantSource clock = InstantSource.system();
  private final LiveSignals signals;
  private final WardState state;
  private final SavedTrends trends;
  private final KafkaSearch search;
  private final AlertStrips strips;
  private final ScheduledExecutorService sweeper = Executors.newScheduledThreadPool(2);
  private final Cluster cluster;
  private final WardFeed feed;
  private final Publisher publisher;
  private final AuditTrail audit;
  private final GuardedServer server;
  private final Notifier notifier;
  private final WardApi api;

  public WardService(Cluster cluster, Settings settings, MeterRegistry meters) {
    this.cluster = cluster;
    // The other half is for the trends and the alerts.
    signals =
        new LiveSignals(
            clock, Math.min(SignalBudget.bytes(settings), SignalBudget.bytesOfThisHeap()) / 2);
    var tuning = new TuningBook();
    state = new WardState(clock, signals::clear, settings);
    publisher = new Publisher(cluster, cluster.producer(SHORT_TIMEOUTS));
    search = new KafkaSearch(cluster);
    var lookBack = new LookBack(search);
    trends = new SavedTrends(state, publisher);
    strips = new AlertStrips(state, lookBack, publisher);
    feed = new WardFeed(cluster, state, signals, tuning, trends, strips);
    var outbox = new RequestPublisher(publisher);
    audit = new AuditTrail(outbox, clock, meters);
    var ward = new Ward(state, signals, tuning, feed, outbox, audit, clock);
    try {
      server = new GuardedServer(NAME, DEFAULT_PORT, settings, meters, audit::accessed);
      notifier = new Notifier(cluster, settings, meters, ward, publisher);
    } catch (RuntimeException e) {
      publisher.close();
      throw e;
    }
    for (Alert.Kind kind : Alert.Kind.values()) {
      Gauge.builder(
              "isoline.ward.alerts.open",
              () ->
                  state.read(WardView::alerts).stream()
                      .filter(alert -> alert.kind() == kind && alert.clearedAt() == null)
                      .count())
          .tags("kind", kind.label(), "priority", kind.priority().name().toLowerCase(Locale.ROOT))
          .register(meters);
    }
    FhirRoutes.addTo(server, ward);
    api =
        new WardApi(
            server,
            ward,
            lookBack,
            strips,
            new ParameterLog(cluster)::rollback,
            notifier::status,
            meters);
  }

  @Override
  public void start() {
    server.start(cluster);
    feed.start();
    notifier.start();
    repeat(
        "Forgetting",
        60,
        60,
        () -> {
          state.sweep();
          signals.sweep();
        });
    repeat("Saving the trends", 30, 600, trends::save);
    repeat(
        "Keeping the alerts' strips",
        2,
        2,
        () -> {
          if (feed.stripsKnown()) {
            strips.keepUp(clock.millis());
          }
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // it runs until the sweeper is shut down
  private void repeat(String what, int firstSeconds, int pauseSeconds, Runnable task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            if (!sweeper.isShutdown()) {
              LOG.warn("{} failed, and is tried again: {}", what, e.toString());
            }
          }
        };
    sweeper.scheduleWithFixedDelay(guarded, firstSeconds, pauseSeconds, TimeUnit.SECONDS);
  }

  /** The page's address, once started. */
  public URI address() {
    return server.address();
  }

  @Override
  public boolean live() {
    return feed.live() && notifier.live();
  }

  @Override
  public boolean ready() {
    return feed.ready() && notifier.ready();
  }

  @Override
  public void close() {
    api.close();
    server.close();
    notifier.close();
    sweeper.shutdownNow();
    feed.close();
    search.close();
    audit.close();
    publisher.close();
  }
}
