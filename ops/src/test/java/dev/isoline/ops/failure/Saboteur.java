package dev.isoline.ops.failure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.registry.SchemaRegistry;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;

/** Runs two instances on a rig, inflicts one fault at a time, and mends it before the next. */
final class Saboteur implements AutoCloseable {
  private final Rig rig;
  private final Cluster cluster;
  private final Bedsides bedsides;
  private final Results results;
  private final Path directory;
  private final List<Instance> pair;
  private final List<Instance> everStarted = new ArrayList<>();

  Saboteur(Rig rig, Cluster cluster, Bedsides bedsides, Results results, Path directory) {
    this.rig = rig;
    this.cluster = cluster;
    this.bedsides = bedsides;
    this.results = results;
    this.directory = directory;
    pair = List.of(newInstance(), newInstance());
  }

  /** Returns when both instances work and every bed's results are up to date. */
  void awaitSteady() {
    pair.forEach(Instance::awaitReady);
    results.awaitAllBeyond(bedsides.sentMicros());
  }

  /** Returns how long the slowest bed took to show a beat from signal sent after the fault. */
  Duration inflict(Fault fault, Random random, Duration outage) throws InterruptedException {
    return switch (fault) {
      case KILL_INSTANCE -> killInstance();
      case KILL_BROKER -> killBroker(random);
      case FREEZE_INSTANCE -> freezeInstance();
      case ADD_INSTANCE -> addInstance();
      case DELETE_STATE_WHILE_RUNNING -> deleteStateWhileRunning();
      case LOSE_ALL_STATE -> loseAllState();
      case REGISTRY_AWAY -> takeRegistryAway(outage);
    };
  }

  String logs() {
    return String.join("\n== next instance\n", everStarted.stream().map(Instance::output).toList());
  }

  @Override
  public void close() {
    everStarted.forEach(Instance::close);
  }

  private Duration killInstance() {
    Instance victim = busiest();
    victim.close();
    Duration recovery = untilNewResults();
    victim.start();
    return recovery;
  }

  private Duration killBroker(Random random) {
    List<String> topics =
        List.of("__transaction_state", "__consumer_offsets", cluster.name(Topic.SAMPLES));
    int id = rig.killLeaderOf(topics.get(random.nextInt(topics.size())));
    Duration recovery = untilNewResults();
    rig.restartBroker(id);
    return recovery;
  }

  /** Its beds can show results only once its session has run out and the other has taken them. */
  private Duration freezeInstance() {
    Instance victim = busiest();
    victim.signal("STOP");
    Duration recovery = untilNewResults();
    victim.signal("CONT");
    return recovery;
  }

  private Duration addInstance() {
    Instance third = newInstance();
    third.awaitReady();
    Duration joining = untilNewResults();
    third.stopGracefully();
    Duration leaving = untilNewResults();
    return joining.compareTo(leaving) > 0 ? joining : leaving;
  }

  private Duration deleteStateWhileRunning() {
    Instance victim = busiest();
    long start = System.nanoTime();
    victim.deleteState();
    victim.awaitStateDirectory();
    return untilNewResults(start);
  }

  /** With no standby left, everything must come back from the changelogs. */
  private Duration loseAllState() {
    pair.forEach(Instance::close);
    pair.forEach(Instance::deleteState);
    pair.forEach(Instance::start);
    return untilNewResults();
  }

  /** Known ids need no registry, so the bedsides switch to a schema that no instance has seen. */
  private Duration takeRegistryAway(Duration outage) throws InterruptedException {
    UnaryOperator<byte[]> toNewSchema = registerNewSchema();
    rig.stopRegistry();
    bedsides.rewrite(toNewSchema);
    long switchedMicros = bedsides.sentMicros();
    Thread.sleep(outage.toMillis());
    assertThat(results.allBeyond(switchedMicros)).as("results without the schema").isFalse();
    assertThat(pair).as("instances that wait").allMatch(Instance::isLive);

    rig.startRegistry();
    long back = System.nanoTime();
    results.awaitAllBeyond(switchedMicros);
    bedsides.rewrite(UnaryOperator.identity());
    return Duration.ofNanos(System.nanoTime() - back);
  }

  /** The chunk's schema with one more field at its end, whose value takes one zero byte. */
  private UnaryOperator<byte[]> registerNewSchema() {
    String text = SchemaRegistry.portableText(Topic.SAMPLES.schema());
    String field = "{\"name\":\"f" + bedsides.sentMicros() + "\",\"type\":\"int\",\"default\":0}";
    Schema wider = new Schema.Parser().parse(text.replaceFirst("]}$", "," + field + "]}"));
    int id = cluster.registry().idOf(cluster.subject(Topic.SAMPLES), wider);
    return bytes -> ByteBuffer.wrap(Arrays.copyOf(bytes, bytes.length + 1)).putInt(1, id).array();
  }

  private Duration untilNewResults() {
    return untilNewResults(System.nanoTime());
  }

  private Duration untilNewResults(long startNanos) {
    results.awaitAllBeyond(bedsides.sentMicros());
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  private Instance busiest() {
    Instance busiest = pair.stream().max(Comparator.comparingInt(Instance::beds)).orElseThrow();
    assertThat(busiest.beds()).isPositive();
    return busiest;
  }

  private Instance newInstance() {
    var instance = new Instance(cluster, directory.resolve("state-" + everStarted.size()));
    everStarted.add(instance);
    return instance;
  }
}
