package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ops.internal.Ports;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.TopologyService;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandIT {
  @Test
  void servesHealthOnLoopbackAndLeavesItsGroupOnSigterm(@TempDir Path state) {
    Settings settings =
        TestCluster.unprepared().with(Map.of("topology.state.dir", state.toString()));
    try (Program run = Program.isoline(settings, "run", "topology")) {
      String health = run.awaitOutput("health and metrics at (\\S+)");
      run.awaitOutput("Ready");

      assertThat(health).startsWith("http://127.0.0.1:");
      assertThat(Http.get(health + "/health/live")).isEqualTo(new Http(200, "topology live\n"));
      assertThat(Http.get(health + "/health/ready")).isEqualTo(new Http(200, "topology ready\n"));
      assertThat(Http.get(health + "/metrics").body())
          .contains("isoline_service_ready{service=\"topology\"} 1");

      Outcome end = run.stop();
      assertThat(end.exitCode()).isZero();
      assertThat(end.err()).endsWith("Stopped\n").doesNotContain("ERROR", "Exception");
    }
    var cluster = new Cluster(settings);
    try (var brokers = new Brokers(cluster)) {
      String group = TopologyService.groupId(cluster);
      var groups = brokers.await(brokers.admin().describeClassicGroups(List.of(group)).all());
      assertThat(groups.get(group).members()).isEmpty();
    }
  }

  @Test
  void saysInOneLineThatNoBrokerAnswers() throws IOException {
    try (ServerSocket mute = muteServer()) {
      String address = Ports.LOOPBACK + ":" + mute.getLocalPort();

      Outcome outcome =
          Outcome.of("run", "--bootstrap", address, "--registry", "http://" + address);

      assertThat(outcome)
          .isEqualTo(new Outcome(1, "", "isoline: no Kafka broker answers at " + address + "\n"));
    }
  }

  @Test
  void saysInOneLineThatTheRegistryIsNotThere() {
    String url = "http://" + Ports.LOOPBACK + ":" + Ports.free();

    Outcome outcome = Outcome.of(TestCluster.unprepared().with(Cluster.REGISTRY, url), "run");

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err())
        .startsWith("isoline: the schema registry at " + url + " cannot be reached")
        .hasLineCount(1);
  }

  @Test
  void saysInOneLineThatItsPortIsTaken() throws IOException {
    try (ServerSocket taken = muteServer()) {
      String port = "" + taken.getLocalPort();
      Settings settings =
          TestCluster.unprepared().with(Map.of("health.port", port, "gateway.port", "0"));

      Outcome outcome = Outcome.of(settings, "run", "gateway");

      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.err()).contains(port, "health.port", "in use").hasLineCount(1);
    }
  }

  private static ServerSocket muteServer() throws IOException {
    return new ServerSocket(0, 50, InetAddress.getByName(Ports.LOOPBACK));
  }
}
