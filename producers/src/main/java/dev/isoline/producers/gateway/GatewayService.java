package dev.isoline.producers.gateway;

import dev.isoline.access.AccessAudit;
import dev.isoline.access.GuardedServer;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.signal.DeviceBook;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;

/** The bedside gateway, for systems that do not speak Kafka. */
public final class GatewayService implements Service {
  private static final String NAME = "gateway";
  private static final int DEFAULT_PORT = 8090;
  private static final Setting PATIENCE =
      new Setting("gateway.timeout", "10s", "How long a sender waits for Kafka to confirm.");
  public static final List<Setting> SETTINGS =
      Stream.of(
              GuardedServer.settings(NAME, DEFAULT_PORT),
              List.of(PATIENCE),
              Hl7Settings.SETTINGS,
              MllpListener.SETTINGS)
          .flatMap(List::stream)
          .toList();

  private static final Map<String, String> PRODUCER_SETTINGS =
      // An MLLP sender waits for each answer, so lingering would slow its whole connection.
      Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, "5000", ProducerConfig.LINGER_MS_CONFIG, "0");

  private final Cluster cluster;
  private final Publisher publisher;
  private final Follower beds;
  private final Follower results;
  private final GuardedServer server;
  private final Optional<MllpListener> mllp;

  public GatewayService(Cluster cluster, Settings settings, MeterRegistry meters) {
    this.cluster = cluster;
    Duration patience = settings.duration(PATIENCE);
    var hl7 = Hl7Settings.of(settings);
    var names = new BedNames(hl7);
    var movements = new MovementLog(names);
    var stays = new StayBook();
    beds =
        stays
            .followedBy(new Follower(cluster, NAME))
            .follow(Topic.MOVEMENTS, Start.BEGINNING, record -> movements.accept(record.value()))
            .follow(
                Topic.BEDS,
                Start.BEGINNING,
                record -> {
                  stays.acceptCommand(record);
                  movements.accept(record.value());
                });
    var devices = new DeviceBook(stays);
    devices.followedBy(beds);
    var ledger = new ChunkLedger(InstantSource.system());
    results = ledger.followedBy(new Follower(cluster, "gateway-results"));
    publisher = new Publisher(cluster, cluster.producer(PRODUCER_SETTINGS));
    try {
      server =
          new GuardedServer(NAME, DEFAULT_PORT, settings, meters, AccessAudit.to(publisher, NAME));
      var admissions = new Admissions(publisher, stays, movements, names, beds::sync, patience);
      var responder =
          new AdtResponder(admissions, new AdtReader(hl7, InstantSource.system()), meters);
      var budget = new SignalBudget(SignalBudget.bytes(settings), Integer.MAX_VALUE);
      meters.gauge("isoline.gateway.memory.used.ratio", budget, SignalBudget::usedShare);
      var router =
          new BedRouter(
              stays, devices, budget, ledger, InstantSource.system(), () -> awaitBeds(patience));
      var intake = new SampleIntake(publisher, router, ledger, meters);
      new SampleRoutes(intake, ledger, patience).addTo(server);
      var waveforms = new WaveformResponder(intake, router, names, hl7, patience);
      responder.also("ORA", new AlertAnswers(publisher, stays, beds::sync, patience)::answer);
      responder.also("ORU", (message, sender) -> waveforms.answer(message));
      mllp = settings.optional(MllpListener.PORT).map(on -> new MllpListener(settings, responder));
    } catch (RuntimeException badSetting) {
      publisher.close();
      throw badSetting;
    }
  }

  @Override
  public void start() {
    // From here on an outage of the registry holds up no sender.
    List.of(Topic.SAMPLES, Topic.BEDS, Topic.MOVEMENTS, Topic.AUDIT, Topic.REJECTED)
        .forEach(cluster::schemaId);
    beds.start();
    results.start();
    server.start();
    mllp.ifPresent(MllpListener::start);
  }

  /** Where HTTP senders post; it ends in a slash. */
  public URI address() {
    return server.address();
  }

  public Optional<Integer> mllpPort() {
    return mllp.map(MllpListener::port);
  }

  @Override
  public boolean live() {
    return beds.live() && results.live();
  }

  @Override
  public boolean ready() {
    return beds.caughtUp() && beds.inTouch();
  }

  @Override
  public void close() {
    mllp.ifPresent(MllpListener::close);
    server.close();
    beds.close();
    results.close();
    publisher.close();
  }

  private boolean awaitBeds(Duration patience) {
    return beds.caughtUp()
        || beds.whenCaughtUp()
            .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
            .handle((done, failure) -> failure == null)
            .join();
  }
}
