package dev.isoline.ops.failure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.ops.Http;
import dev.isoline.ops.Isoline;
import dev.isoline.ops.Outcome;
import dev.isoline.ops.Program;
import dev.isoline.ops.TestCluster;
import dev.isoline.ops.internal.JavaProcess;
import dev.isoline.ops.internal.Ports;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One {@code isoline run topology} process and its state directory. */
final class Instance implements AutoCloseable {
  private final Path stateDirectory;
  private final Settings settings;
  private final String health;
  private final StringBuilder earlierOutput = new StringBuilder();
  private Program program;

  /** Starts it, without waiting. */
  Instance(Cluster cluster, Path stateDirectory) {
    this.stateDirectory = stateDirectory;
    int port = Ports.free();
    health = "http://" + Ports.LOOPBACK + ":" + port;
    settings =
        cluster
            .settings()
            .with(
                Map.of("topology.state.dir", stateDirectory.toString(), "health.port", "" + port));
    start();
  }

  void start() {
    List<String> arguments = new ArrayList<>(List.of("run", "topology"));
    arguments.addAll(TestCluster.flags(settings));
    ProcessBuilder process = JavaProcess.of(Program.LIGHT_JVM, Isoline.class, arguments);
    process.environment().put("ISOLINE_LOG", "debug");
    program = new Program(process);
  }

  void awaitReady() {
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(250))
        .failFast("the instance has ended", () -> !program.isAlive())
        .until(() -> Http.get(health + "/health/ready").status() == 200);
  }

  boolean isLive() {
    return Http.get(health + "/health/live").status() == 200;
  }

  /** How many beds it is in charge of. */
  int beds() {
    return Http.get(health + "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("isoline_topology_beds{"))
        .mapToInt(line -> (int) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  void signal(String name) {
    program.signal(name);
  }

  void stopGracefully() {
    Outcome outcome = program.stop();
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
  }

  void deleteState() {
    // Moved first, so that a running instance loses all of it at one moment.
    String script = "mv \"$0\" \"$0.deleted\" && rm -rf \"$0.deleted\"";
    assertThat(Program.succeeds("sh", "-c", script, stateDirectory.toString())).isTrue();
  }

  void awaitStateDirectory() {
    await().atMost(Program.PATIENCE).until(() -> Files.isDirectory(stateDirectory));
  }

  /** All that it has logged, over all its starts. */
  String output() {
    return earlierOutput + (program == null ? "" : program.output());
  }

  /** SIGKILL. */
  @Override
  public void close() {
    if (program != null) {
      earlierOutput.append(program.output()).append("-- ended\n");
      program.close();
      program = null;
    }
  }
}
