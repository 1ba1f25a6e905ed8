package dev.isoline.ops;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ops.internal.Ports;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The registries that the same tests run against. */
enum RegistryKind {
  /** The embedded one, or Confluent's with {@code -Pcontainers}. */
  TEST_CLUSTER,
  /** Apicurio Registry, which {@code -Preal-registry} fetches, through its Confluent API. */
  APICURIO;

  private static final Path APICURIO_FOLDER = Program.CHECKOUT.resolve("ops/target/apicurio");
  private static String apicurioUrl;

  /** The test cluster's brokers with this registry, and a prefix under which nothing exists. */
  Settings unprepared() {
    Settings settings = TestCluster.unprepared();
    return this == APICURIO ? settings.with(Cluster.REGISTRY, apicurio()) : settings;
  }

  private static synchronized String apicurio() {
    assumeTrue(Files.isDirectory(APICURIO_FOLDER), "needs Apicurio: build with -Preal-registry");
    if (apicurioUrl == null) {
      int port = Ports.free();
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(Program.LIGHT_JVM);
      command.add("-Dquarkus.http.host=" + Ports.LOOPBACK);
      command.add("-Dquarkus.http.port=" + port);
      command.addAll(List.of("-jar", "apicurio-registry-app-2.3.1.Final-runner.jar"));
      var server = new Program(new ProcessBuilder(command).directory(APICURIO_FOLDER.toFile()));
      Runtime.getRuntime().addShutdownHook(new Thread(server::close));
      server.awaitOutput("Listening on");
      String url = "http://" + Ports.LOOPBACK + ":" + port + "/apis/ccompat/v6";
      await().atMost(Program.PATIENCE).until(() -> Http.get(url + "/subjects").status() == 200);
      apicurioUrl = url;
    }
    return apicurioUrl;
  }
}
