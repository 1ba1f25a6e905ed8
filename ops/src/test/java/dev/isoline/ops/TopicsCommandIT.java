package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.TopicSetup;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;

class TopicsCommandIT {
  @Test
  void createsWhatIsMissingUnlessAskedOnlyToCheck() {
    Settings settings = TestCluster.unprepared();

    Outcome before = Outcome.of(settings, "topics", "--check");
    assertThat(before.exitCode()).isEqualTo(1);
    assertThat(before.out().lines().skip(1)).allMatch(line -> line.endsWith("does not exist"));

    Outcome creating = Outcome.of(settings, "topics");
    assertThat(creating.exitCode()).as(creating.toString()).isZero();
    assertThat(creating.out().lines().skip(1))
        .hasSameSizeAs(Topic.ALL)
        .allMatch(line -> line.endsWith("created"));

    Outcome after = Outcome.of(settings, "topics", "--check");
    assertThat(after.exitCode()).isZero();
    assertThat(after.out())
        .containsPattern("ecg.samples +2 +1 +3 days +ok")
        .containsPattern("ecg.parameters +1 +1 +compacted +ok");
  }

  @Test
  void saysWhatIsWrongWithTopicsMadeByHand() {
    var cluster = new Cluster(TestCluster.unprepared());
    try (var brokers = new Brokers(cluster)) {
      List<NewTopic> wrong =
          List.of(
              new NewTopic(cluster.name(Topic.PARAMETERS), 3, (short) 1),
              new NewTopic(cluster.name(Topic.BEDS), 5, (short) 1),
              new NewTopic(cluster.name(Topic.ALERTS), 2, (short) 1)
                  .configs(Map.of("retention.ms", "60000")));
      brokers.await(brokers.admin().createTopics(wrong).all());
      var setup = new TopicSetup(cluster, brokers);
      await().until(() -> setup.existing().contains(cluster.name(Topic.ALERTS)));
    }

    Outcome outcome = Outcome.of(cluster.settings(), "topics");

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err()).startsWith("isoline: 3 of ").hasLineCount(1);
    assertThat(outcome.out())
        .containsPattern("ecg.parameters .*3 partitions; it needs 1")
        .containsPattern("ecg.parameters .*cleanup.policy is delete; it needs compact")
        .containsPattern("ecg.beds .*5 partitions; it needs the 2 of")
        .containsPattern("ecg.beds .*retention.ms is 604800000; it needs at least 2592000000")
        .containsPattern("ecg.alerts .*retention.ms is 60000; it needs at least 604800000");
  }

  @Test
  void setsTheRetentionThatTheSettingsName() {
    Settings settings = TestCluster.fresh().settings();
    Settings shorter =
        settings.with(Map.of("topic.retention.beds", "400d", "topic.retention.beats", "forever"));
    assertThat(Outcome.of(shorter, "topics", "--check").out())
        .containsPattern("ecg.beds .*is -1; it needs 34560000000");

    assertThat(Outcome.of(shorter, "topics").out())
        .containsPattern("ecg.beds .*400 days +ok")
        .containsPattern("ecg.beats .*for ever +ok");

    assertThat(Outcome.of(settings, "topics", "--check").exitCode()).isZero();
    assertThat(Outcome.of(settings.with(Map.of("topic.retention.alerts", "1d")), "topics").err())
        .contains("is not at least 168h");
  }
}
