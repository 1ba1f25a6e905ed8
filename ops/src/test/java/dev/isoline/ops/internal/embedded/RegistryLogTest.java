package dev.isoline.ops.internal.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.ops.internal.embedded.Subjects.Version;
import dev.isoline.schemas.registry.Compatibility;
import org.junit.jupiter.api.Test;

class RegistryLogTest {
  /**
   * As the first release wrote it, with one write repeated. Later releases must keep reading it.
   */
  private static final String FORMAT_1 =
      """
      {"format":1,"subject":"a-value","schema":"\\"int\\""}
      {"format":1,"subject":"a-value","schema":"\\"int\\""}
      {"format":1,"subject":"a-value","level":"FULL_TRANSITIVE"}
      {"format":1,"subject":"b-value","schema":"\\"long\\""}
      {"format":1,"subject":"b-value","schema":"\\"int\\""}
      """;

  @Test
  void givesTheSameIdsAndVersionsAsTheFirstRelease() {
    var subjects =
        new Subjects(
            FORMAT_1.lines().map(line -> RegistryLog.parse(line.getBytes(UTF_8))).toList(),
            change -> {});

    assertThat(subjects.versions("a-value"))
        .containsExactly(new Version("a-value", 1, 1, "\"int\""));
    assertThat(subjects.versions("b-value"))
        .containsExactly(
            new Version("b-value", 1, 2, "\"long\""), new Version("b-value", 2, 1, "\"int\""));
    assertThat(subjects.level("a-value")).contains(Compatibility.FULL_TRANSITIVE);
  }

  @Test
  void refusesALaterFormat() {
    assertThatThrownBy(() -> RegistryLog.parse("{\"format\":2}".getBytes(UTF_8)))
        .hasMessage("the stored schemas have format 2; this release reads 1");
  }
}
