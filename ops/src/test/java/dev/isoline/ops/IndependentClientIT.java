package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.TopologyService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IndependentClientIT {
  private static final String PYTHON = System.getProperty("isoline.python", "/usr/bin/python3");

  @ParameterizedTest
  @EnumSource
  void confluentsPythonClientSendsAChunkAndReadsItsIntervals(RegistryKind kind, @TempDir Path state)
      throws IOException {
    assumeTrue(
        Program.succeeds(
            PYTHON, "-c", "from confluent_kafka.avro import MessageSerializer; import avro"),
        "needs Debian's python3-confluent-kafka, python3-avro and python3-requests");
    Settings settings = kind.unprepared().with(Map.of("topology.state.dir", state.toString()));
    Cluster cluster = ClusterSetup.prepare(new Cluster(settings));

    Outcome client;
    try (var topology = new TopologyService(cluster, settings, new SimpleMeterRegistry())) {
      topology.start();
      client =
          Program.run(
              new ProcessBuilder(
                  PYTHON,
                  Program.CHECKOUT.resolve("ops/src/test/python/independent_client.py").toString(),
                  settings.text(Cluster.BOOTSTRAP),
                  settings.text(Cluster.REGISTRY),
                  settings.text(Cluster.PREFIX)));
    }

    assertThat(client.exitCode()).as(client.err()).isZero();
    JsonNode interval = new ObjectMapper().readTree(client.out());
    assertThat(interval.path("bed").asText()).isEqualTo("python-1");
    assertThat(interval.path("heartRateBpm").asDouble()).isBetween(59.5, 60.5);
    // The script's P wave starts at about 280 ms, its QRS at 460 ms, and its T wave ends at 870 ms.
    assertThat(interval.path("prMillis").asDouble()).isBetween(150.0, 210.0);
    assertThat(interval.path("qtMillis").asDouble()).isBetween(375.0, 445.0);
  }
}
