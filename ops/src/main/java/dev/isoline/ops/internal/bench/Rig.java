package dev.isoline.ops.internal.bench;

import dev.isoline.ops.internal.StopSignal;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.TopologyService;
import dev.isoline.topology.settings.StreamsSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.utils.Utils;

/** Starts the broker's process and the workers for a benchmark, and watches them. */
public final class Rig implements AutoCloseable {

  private static final List<String> BROKER_JVM = List.of("-Xmx512m", "-XX:+UseSerialGC");
  private static final String WORKER_HEAP = "-Xmx1g";

  private final EmbeddedStack stack;
  private final List<String> workerJvm;
  private final StopSignal stop;
  private final Consumer<String> log;

  /** The options are for the topology's JVM, and win over its heap of 1 GB. */
  public Rig(Settings settings, List<String> jvmOptions, StopSignal stop, Consumer<String> log) {
    this.stop = stop;
    this.log = log;
    workerJvm = Stream.concat(Stream.of(WORKER_HEAP), jvmOptions.stream()).toList();
    log.accept("Starting the broker");
    stack = EmbeddedStack.withBrokerProcess(settings, BROKER_JVM);
  }

  Cluster cluster() {
    return stack.cluster();
  }

  Worker newWorker() {
    String state = stateFolder().toString();
    return new Worker(stack.settings().with(StreamsSettings.STATE_DIR, state), workerJvm);
  }

  /** Removes a stopped topology's offsets and state, so that it reads its input anew. */
  void forgetTopology() {
    String group = TopologyService.groupId(cluster());
    try (var brokers = new Brokers(cluster())) {
      brokers.await(brokers.admin().deleteConsumerGroups(List.of(group)).all());
      List<String> changelogs =
          brokers.await(brokers.admin().listTopics().names()).stream()
              .filter(name -> name.startsWith(group))
              .toList();
      brokers.await(brokers.admin().deleteTopics(changelogs).all());
      Utils.delete(stateFolder().toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path stateFolder() {
    return stack.directory().resolve("state");
  }

  void say(String step) {
    log.accept(step);
  }

  /** Waits, and throws if the user has asked to stop. */
  void pause(Duration time) {
    if (stop.await(time)) {
      throw new IllegalStateException("stopped before the end");
    }
  }

  double brokerCpuMicros() {
    return cpuMicros(stack.brokerProcess().orElseThrow().process().toHandle());
  }

  static double cpuMicros(ProcessHandle process) {
    Duration used =
        process
            .info()
            .totalCpuDuration()
            .orElseThrow(() -> new IllegalStateException("a process of the benchmark has ended"));
    return (double) used.toNanos() / 1000;
  }

  /** The size on the broker's disk of the topics whose names pass the test. */
  long topicBytes(Predicate<String> names) {
    try (var brokers = new Brokers(cluster())) {
      List<Integer> ids =
          brokers.await(brokers.admin().describeCluster().nodes()).stream().map(Node::id).toList();
      return brokers.await(brokers.admin().describeLogDirs(ids).allDescriptions()).values().stream()
          .flatMap(folders -> folders.values().stream())
          .flatMap(folder -> folder.replicaInfos().entrySet().stream())
          .filter(replica -> names.test(replica.getKey().topic()))
          .mapToLong(replica -> replica.getValue().size())
          .sum();
    }
  }

  /** Adds what any figure needs to be read rightly. */
  BenchResults describe(BenchResults figures, Load load) {
    Settings settings = stack.settings();
    return figures
        .put("signal", load.source())
        .put("partitions", settings.integer(Cluster.PARTITIONS))
        .put("threads", settings.integer(StreamsSettings.THREADS))
        .put("commit_interval_ms", settings.duration(StreamsSettings.COMMIT_INTERVAL).toMillis())
        .put("topology_jvm", String.join(" ", workerJvm))
        .put("cores", Runtime.getRuntime().availableProcessors());
  }

  @Override
  public void close() {
    stack.close();
  }
}
