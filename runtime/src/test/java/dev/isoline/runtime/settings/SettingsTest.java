package dev.isoline.runtime.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsTest {
  private static final Setting EXAMPLE = new Setting("example", "5s", "An example.");

  @Test
  void readsDurationsInEveryUnit() {
    assertThat(Settings.of(Map.of()).duration(EXAMPLE)).isEqualTo(Duration.ofSeconds(5));
    assertThat(given("250ms").duration(EXAMPLE)).isEqualTo(Duration.ofMillis(250));
    assertThat(given(" 2 m ").duration(EXAMPLE)).isEqualTo(Duration.ofMinutes(2));
    assertThat(given("3h").duration(EXAMPLE)).isEqualTo(Duration.ofHours(3));
    assertThat(given("7d").duration(EXAMPLE)).isEqualTo(Duration.ofDays(7));
  }

  @Test
  void quotesTheKeyAndTheValueThatItRefuses() {
    assertThatThrownBy(() -> given("15").duration(EXAMPLE))
        .hasMessageStartingWith("setting example: '15' is not a duration");
    assertThatThrownBy(() -> given("yes").flag(EXAMPLE)).hasMessageEndingWith("true or false");
    assertThatThrownBy(() -> given("1.5").integer(EXAMPLE)).hasMessageEndingWith("a whole number");
    assertThatThrownBy(() -> given("70000").integer(EXAMPLE, 0, 65_535))
        .isInstanceOf(SettingException.class)
        .hasMessageEndingWith("within 0 to 65535");
  }

  @Test
  void aFamilyCoversOnlyKeysWithSomethingInPlaceOfItsStar() {
    var family = new Setting("notify.*.url", "", "A family.");

    assertThat(family.covers("notify.pager.url")).isTrue();
    assertThat(family.covers("notify.url")).isFalse();
    assertThat(family.covers("notify.pager.uri")).isFalse();
  }

  @Test
  void passesKafkaSettingsToClientsWithoutTheirPrefix() {
    var cluster = new Cluster(Settings.of(Map.of("kafka.client.rack", "a", "topic.prefix", "x.")));

    assertThat(cluster.clientProperties())
        .containsEntry("client.rack", "a")
        .doesNotContainKey("topic.prefix");
    assertThat(cluster.subject(Topic.BEATS)).isEqualTo("x.ecg.beats-value");
  }

  private static Settings given(String value) {
    return Settings.of(Map.of(EXAMPLE.key(), value));
  }
}
