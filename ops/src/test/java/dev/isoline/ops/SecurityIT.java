package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ops.internal.Closer;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SASL over TLS, with each service holding only the rights that the operations page lists. */
class SecurityIT {
  @TempDir static Path folder;
  private static SecureCluster secure;

  @BeforeAll
  static void startAndCreateTopics() throws Exception {
    secure =
        new SecureCluster(
            folder, Stream.concat(Stream.of("admin"), Services.names().stream()).toList());
    Outcome topics = Outcome.of(secure.settings("admin"), "topics", "--set=topic.partitions=1");
    assertThat(topics.exitCode()).as(topics.toString()).isZero();
  }

  @AfterAll
  static void stop() {
    secure.close();
  }

  @Test
  void everyServiceWorksWithTheDocumentedRights() {
    grantDocumentedRights();
    Map<String, Cluster> as = new HashMap<>();
    Services.names().forEach(name -> as.put(name, clusterFor(name)));
    List<Long> versions = new CopyOnWriteArrayList<>();
    try (var running = new Closer()) {
      new ParameterLog(as.get("optimizer"))
          .publish("default", ParameterSet.defaults(), 0, Map.of(), "test", "a first set");
      List<RunningServices> services = new ArrayList<>();
      as.forEach(
          (name, cluster) ->
              services.add(
                  running.add(
                      new RunningServices(
                          Services.named(List.of(name)), cluster, cluster.settings()))));
      await()
          .atMost(Program.PATIENCE)
          .until(() -> services.stream().allMatch(RunningServices::ready));

      Publisher bedside = running.add(new Publisher(as.get("gateway")));
      new Simulator(1)
          .nextSeconds(40)
          .forEach(chunk -> bedside.send(Topic.SAMPLES, "bed-1", Chunks.toAvro(chunk)).join());
      running.add(
          new Follower(as.get("ward"), "test")
              .follow(
                  Topic.INTERVALS,
                  Start.BEGINNING,
                  read -> versions.add(read.value().getParameterVersion()))
              .start());
      await().atMost(Program.PATIENCE).until(() -> versions.contains(1L));
    }

    assertThatThrownBy(
            () ->
                new Follower(as.get("gateway"), "test")
                    .follow(Topic.ALERTS, Start.BEGINNING, read -> {})
                    .readToEnd())
        .isInstanceOf(TopicAuthorizationException.class);
  }

  @Test
  void saysInOneLineWhichCredentialsOrCertificateFailed() {
    Settings admin = secure.settings("admin");
    String stranger = secure.settings("stranger").asMap().get("kafka.sasl.jaas.config");

    assertRefused(
        admin.with(Map.of("kafka.sasl.jaas.config", stranger)), "cannot sign in to Kafka");
    assertRefused(without(admin, "kafka.ssl."), "SSL handshake failed");
    assertRefused(
        admin.with(Map.of("basic.auth.user.info", "admin:wrong")), "refuses our credentials");
    assertRefused(without(admin, "schema.registry.ssl."), "certification path");
  }

  private static void assertRefused(Settings settings, String says) {
    Outcome outcome = Outcome.of(settings, "topics", "--check");

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err()).contains(says).doesNotContain("-secret").hasLineCount(1);
  }

  private static Settings without(Settings settings, String prefix) {
    Map<String, String> rest = new HashMap<>(settings.asMap());
    rest.keySet().removeIf(key -> key.startsWith(prefix));
    return Settings.of(rest);
  }

  private static Cluster clusterFor(String service) {
    Map<String, String> narrow =
        Map.of(
            "topic.create",
            "false",
            "auto.register.schemas",
            "false",
            "topology.state.dir",
            folder.resolve("state").toString(),
            "optimizer.state.dir",
            folder.resolve("optimizer").toString(),
            "optimizer.reference",
            "none",
            "health.port",
            "0",
            "ward.port",
            "0",
            "gateway.port",
            "0");
    return ClusterSetup.prepare(new Cluster(secure.settings(service).with(narrow)));
  }

  private static void grantDocumentedRights() {
    List<AclBinding> rights = new ArrayList<>();
    for (List<String> row : OperationsPage.table("| Service | Reads | Writes |")) {
      String user = OperationsPage.names(row.get(0)).get(0);
      for (String topic : OperationsPage.names(row.get(1))) {
        rights.add(allow(user, AclOperation.READ, ResourceType.TOPIC, topic, PatternType.LITERAL));
      }
      for (String topic : OperationsPage.names(row.get(2))) {
        rights.add(allow(user, AclOperation.WRITE, ResourceType.TOPIC, topic, PatternType.LITERAL));
      }
      for (String prefix : OperationsPage.names(row.get(3))) {
        Stream.of(ResourceType.TOPIC, ResourceType.GROUP, ResourceType.TRANSACTIONAL_ID)
            .forEach(
                type ->
                    rights.add(allow(user, AclOperation.ALL, type, prefix, PatternType.PREFIXED)));
      }
    }
    try (var brokers = new Brokers(new Cluster(secure.settings("admin")))) {
      brokers.await(brokers.admin().createAcls(rights).all());
      await()
          .atMost(Program.PATIENCE)
          .until(
              () ->
                  brokers
                      .await(brokers.admin().describeAcls(AclBindingFilter.ANY).values())
                      .containsAll(rights));
    }
  }

  private static AclBinding allow(
      String user, AclOperation operation, ResourceType type, String name, PatternType pattern) {
    return new AclBinding(
        new ResourcePattern(type, name, pattern),
        new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
  }
}
