package dev.isoline.topology;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterException;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.parameters.PublishedModels;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.flow.TopologyMetrics;
import dev.isoline.topology.internal.flow.Wiring;
import dev.isoline.topology.internal.parameters.ParameterWatch;
import dev.isoline.topology.internal.runtime.GroupProgress;
import dev.isoline.topology.internal.runtime.ReleasedStays;
import dev.isoline.topology.internal.runtime.RestartPolicy;
import dev.isoline.topology.internal.runtime.StateFolder;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.settings.StreamsSettings;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@link MonitoringTopology} against a cluster. */
public final class TopologyService implements dev.isoline.schemas.internal.Service {

  public static final List<dev.isoline.schemas.internal.Setting> SETTINGS =
      dev.isoline.schemas.internal.Setting.of(StreamsSettings.SETTINGS);

  private static final Logger LOG = LoggerFactory.getLogger(TopologyService.class);
  private static final Duration CLOSING_TIME = Duration.ofSeconds(20);

  private final Cluster cluster;
  private final Properties properties;
  private final GroupProgress progress;
  private final ParameterWatch watch;
  private final Wiring wiring;
  private final ScheduledExecutorService tasks =
      Executors.newScheduledThreadPool(2, task -> new Thread(task, "topology-tasks"));
  private volatile @Nullable KafkaStreams streams;
  private volatile boolean failed;

  /** For programs written against 0.1.0. */
  public TopologyService(
      dev.isoline.schemas.internal.Cluster cluster,
      dev.isoline.schemas.internal.Settings settings,
      MeterRegistry meters) {
    this(cluster.current(), settings.current(), meters);
  }

  public TopologyService(Cluster cluster, Settings settings, MeterRegistry meters) {
    this.cluster = cluster;
    properties = StreamsSettings.properties(cluster, settings, groupId(cluster));
    int maxBeds = settings.integer(StreamsSettings.MAX_BEDS, 1, Integer.MAX_VALUE);
    long heapBytes = SignalBudget.bytesOfThisHeap();
    // Whoever has set only a number of beds has sized the heap for that number.
    boolean byCount =
        settings.isGiven(StreamsSettings.MAX_BEDS) && !settings.isGiven(SignalBudget.MEGABYTES);
    var budget =
        new SignalBudget(
            byCount ? heapBytes : Math.min(heapBytes, SignalBudget.bytes(settings)), maxBeds);
    meters.gauge("isoline.topology.memory.used.ratio", budget, SignalBudget::usedShare);
    var sets = new ActiveSets();
    progress = new GroupProgress(cluster, groupId(cluster), meters);
    watch = new ParameterWatch(cluster, sets, meters);
    wiring =
        new Wiring(
            new WaitingCodec(cluster),
            new PublishedModels(cluster).models(),
            sets,
            watch,
            progress,
            new TopologyMetrics(meters),
            budget,
            new ReleasedStays(cluster, groupId(cluster))::of);
  }

  /** The consumer group, whose name also starts those of the changelog topics. */
  public static String groupId(Cluster cluster) {
    return cluster.topologyGroup();
  }

  /** For programs written against 0.1.0. */
  public static String groupId(dev.isoline.schemas.internal.Cluster cluster) {
    return groupId(cluster.current());
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // the tasks catch their own failures
  public void start() {
    var started = new KafkaStreams(MonitoringTopology.build(wiring), properties);
    started.setUncaughtExceptionHandler(new RestartPolicy());
    streams = started;
    tasks.execute(() -> startOnceRegistered(started));
    long period = GroupProgress.PERIOD.toMillis();
    tasks.scheduleWithFixedDelay(progress::probe, 0, period, TimeUnit.MILLISECONDS);
    tasks.scheduleWithFixedDelay(this::tendParameters, 1, 1, TimeUnit.SECONDS);
    tasks.scheduleWithFixedDelay(new StateFolder(properties)::mend, 1, 1, TimeUnit.SECONDS);
  }

  @Override
  public boolean live() {
    KafkaStreams current = streams;
    KafkaStreams.State state = current == null ? KafkaStreams.State.CREATED : current.state();
    return !failed
        && state != KafkaStreams.State.PENDING_ERROR
        && state != KafkaStreams.State.ERROR;
  }

  @Override
  public boolean ready() {
    KafkaStreams current = streams;
    return current != null
        && current.state() == KafkaStreams.State.RUNNING
        && progress.inTouch()
        && !wiring.codec().waiting();
  }

  @Override
  public void close() {
    wiring.codec().stopWaiting();
    tasks.shutdownNow();
    KafkaStreams current = streams;
    if (current != null) {
      // Leaving hands the beds to the other instances now, not after the session has run out.
      current.close(
          CloseOptions.timeout(CLOSING_TIME)
              .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
    watch.close();
    progress.close();
  }

  /** With the schemas' ids known, a registry that goes away later holds up no result. */
  private void startOnceRegistered(KafkaStreams started) {
    try {
      Topic.ALL.forEach(topic -> wiring.codec().patiently(() -> cluster.schemaId(topic)));
      var folder = new StateFolder(properties);
      String changelogId = changelogId();
      if (folder.isStale(changelogId)) {
        started.cleanUp();
      }
      started.start();
      // Kafka Streams makes the changelogs as it starts.
      while (changelogId.isEmpty()) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
        changelogId = changelogId();
      }
      folder.belongsTo(changelogId);
    } catch (RuntimeException e) {
      if (!tasks.isShutdown()) {
        failed = true;
        LOG.error("The topology could not start: {}", e.getMessage(), e);
      }
    }
  }

  /** Empty while the changelog does not exist. It waits for as long as the brokers are away. */
  private String changelogId() {
    String name = groupId(cluster) + "-" + BedStore.NAME + "-changelog";
    while (true) {
      try (var brokers = new Brokers(cluster)) {
        return brokers
            .await(brokers.admin().describeTopics(List.of(name)).allTopicNames())
            .values()
            .iterator()
            .next()
            .topicId()
            .toString();
      } catch (ClusterException e) {
        if (e.getCause()
            instanceof org.apache.kafka.common.errors.UnknownTopicOrPartitionException) {
          return "";
        }
        if (!(e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException)
            || tasks.isShutdown()) {
          throw e;
        }
      }
    }
  }

  private void tendParameters() {
    if (ready()) {
      watch.tend();
    }
  }
}
