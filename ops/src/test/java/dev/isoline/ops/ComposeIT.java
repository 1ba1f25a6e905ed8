package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.isoline.ops.internal.Closer;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.embedded.EmbeddedBroker;
import dev.isoline.ops.internal.embedded.EmbeddedRegistry;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Compose file without a Docker engine. Its commands, settings and health checks run as plain
 * processes from the archive, and its broker settings on Kafka's own server. Only hosts, ports and
 * folders are changed, and the embedded registry stands in for Confluent's.
 */
class ComposeIT {
  private static final List<String> SERVERS = List.of("topology", "optimizer", "ward", "gateway");
  private static final Pattern PORT = Pattern.compile("\\b(1?909[23]|80[89]\\d|9464)\\b");
  private static final String HEALTH_PORT = "9464";

  private final Map<String, String> ports = new HashMap<>();
  @TempDir Path folder;
  private JsonNode services;

  @BeforeEach
  void readTheFileAsComposeDoes() throws IOException {
    assumeTrue(Program.succeeds("docker-compose", "--version"), "needs docker-compose");
    Outcome config =
        Program.run(
            new ProcessBuilder("docker-compose", "config").directory(Program.CHECKOUT.toFile()));
    assertThat(config.exitCode()).as(config.err()).isZero();
    services = new YAMLMapper().readTree(config.out().replace("$$", "$")).path("services");
  }

  @Test
  void publishesOnLoopbackOnlyAndRunsAsNoRoot() {
    assertThat(services.findValues("ports"))
        .flatMap(list -> list.valueStream().map(JsonNode::toString).toList())
        .isNotEmpty()
        .allMatch(port -> port.contains("127.0.0.1"));
    assertThat(Program.CHECKOUT.resolve("Dockerfile")).content().containsPattern("(?m)^USER [1-9]");
    assertThat(services.at("/kafka/image").asText()).isEqualTo(ContainerProvider.KAFKA_IMAGE);
    assertThat(services.at("/registry/image").asText()).isEqualTo(ContainerProvider.REGISTRY_IMAGE);
  }

  @Test
  void itsServicesComeUpAndShowTheReplayedBedsToTheFirstUser() throws Exception {
    Archive archive = Archive.unpackInto(folder);
    Files.createDirectories(folder.resolve("isoline/access"));
    try (var running = new Closer()) {
      running.add(new EmbeddedBroker(brokerProperties()));
      Settings host = Settings.of(Map.of("bootstrap.servers", here("127.0.0.1:9092", "kafka")));
      running.add(
          new EmbeddedRegistry(new Cluster(host), Integer.parseInt(here("8081", "registry"))));
      Outcome setup = Program.run(process(archive, "setup"));
      assertThat(setup.exitCode()).as(setup.err()).isZero();

      Map<String, Program> programs = new LinkedHashMap<>();
      SERVERS.forEach(name -> programs.put(name, running.add(new Program(process(archive, name)))));
      programs.forEach(this::awaitHealthy);
      programs.put("replay", running.add(new Program(process(archive, "replay"))));

      HttpClient browser = signedIn();
      var beds = HttpRequest.newBuilder(ward("/api/beds")).build();
      await()
          .atMost(Program.PATIENCE)
          .pollInterval(Duration.ofMillis(500))
          .untilAsserted(
              () ->
                  assertThat(browser.send(beds, BodyHandlers.ofString()).body()).contains("bed-8"));
      assertThat(Http.get(ward("/api/beds").toString()).status()).isEqualTo(401);

      for (String name : SERVERS) {
        Outcome end = programs.get(name).stop();
        assertThat(end.exitCode()).as(end.err()).isZero();
      }
    }
  }

  private HttpClient signedIn() throws IOException, InterruptedException {
    String password = Files.readString(folder.resolve("isoline/access/first-password")).strip();
    String form = "name=admin&password=" + URLEncoder.encode(password, StandardCharsets.UTF_8);
    HttpClient browser = HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
    var signIn =
        HttpRequest.newBuilder(ward("/sign-in"))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form));
    assertThat(browser.send(signIn.build(), BodyHandlers.discarding()).statusCode())
        .isBetween(302, 303);
    return browser;
  }

  private URI ward(String path) {
    return URI.create(here("http://127.0.0.1:8080", "ward") + path);
  }

  private void awaitHealthy(String service, Program program) {
    List<String> check = words(services.path(service).at("/healthcheck/test"), service);
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .failFast(() -> assertThat(program.isAlive()).as(program.output()).isTrue())
        .until(() -> Http.get(check.get(check.size() - 1)).status() == 200);
  }

  private ProcessBuilder process(Archive archive, String name) {
    JsonNode service = services.path(name);
    List<String> command =
        new ArrayList<>(
            service.has("entrypoint")
                ? words(service.get("entrypoint"), name)
                : List.of("isoline"));
    command.addAll(words(service.get("command"), name));
    ProcessBuilder process = archive.command(folder.resolve("isoline"), command);
    process.environment().putAll(environment(name));
    return process;
  }

  private Map<String, String> brokerProperties() {
    Map<String, String> properties = new HashMap<>();
    environment("kafka")
        .forEach(
            (name, value) ->
                properties.put(
                    name.substring("KAFKA_".length()).toLowerCase(Locale.ROOT).replace('_', '.'),
                    value));
    return properties;
  }

  private Map<String, String> environment(String service) {
    Map<String, String> variables = new HashMap<>();
    services
        .path(service)
        .path("environment")
        .forEachEntry((name, value) -> variables.put(name, here(value.asText(), service)));
    return variables;
  }

  private List<String> words(JsonNode list, String service) {
    return list.valueStream().map(word -> here(word.asText(), service)).toList();
  }

  /** The text with this machine's hosts, ports and folders in place of a container's. */
  private String here(String text, String service) {
    return PORT.matcher(text)
        .replaceAll(
            port -> {
              String key = port.group().equals(HEALTH_PORT) ? service : port.group();
              return ports.computeIfAbsent(key, unused -> "" + Ports.free());
            })
        .replaceAll("0\\.0\\.0\\.0|\\b(kafka|registry)(?=:)", Ports.LOOPBACK)
        .replace("/var/lib", folder.toString());
  }
}
