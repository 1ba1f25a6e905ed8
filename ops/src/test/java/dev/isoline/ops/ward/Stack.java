package dev.isoline.ops.ward;

import dev.isoline.ops.TestCluster;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.producers.gateway.GatewayService;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.topology.settings.StreamsSettings;
import dev.isoline.ward.WardService;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.awaitility.Awaitility;

/** The real services on the test broker, with a ward that can be stopped and started again. */
final class Stack implements AutoCloseable {
  final Cluster cluster;

  private final RunningServices pipeline;
  private RunningServices ward;

  Stack(Path folder, Map<String, String> settings, String... otherServices) {
    this(folder, TestCluster::fresh, settings, otherServices);
  }

  Stack(
      Path folder,
      Function<Map<String, String>, Cluster> clusterOf,
      Map<String, String> settings,
      String... otherServices) {
    Map<String, String> all = new HashMap<>(settings);
    all.put("ward.port", Integer.toString(Ports.free()));
    all.put(StreamsSettings.STATE_DIR.key(), folder.resolve("state").toString());
    cluster = clusterOf.apply(all);
    pipeline = start(otherServices);
    startWard();
    awaitReady(pipeline);
  }

  URI address() {
    return ward.get(WardService.class).address();
  }

  int mllpPort() {
    return pipeline.get(GatewayService.class).mllpPort().orElseThrow();
  }

  void stopWard() {
    ward.close();
  }

  void startWard() {
    ward = start("ward");
    awaitReady(ward);
  }

  @Override
  public void close() {
    ward.close();
    pipeline.close();
  }

  private RunningServices start(String... names) {
    return new RunningServices(Services.named(List.of(names)), cluster, cluster.settings());
  }

  private static void awaitReady(RunningServices services) {
    Awaitility.await().atMost(Duration.ofMinutes(3)).until(services::ready);
  }
}
