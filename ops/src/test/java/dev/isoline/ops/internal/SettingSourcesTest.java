package dev.isoline.ops.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingSourcesTest {
  private final SettingSources sources =
      new SettingSources(
          Stream.of("first.one", "second-one", "third", "kafka.*", "family.*")
              .map(key -> new Setting(key, "", "An example."))
              .toList());

  @TempDir Path folder;

  @Test
  void flagsWinOverTheEnvironmentWhichWinsOverTheFile() throws IOException {
    Path file = file("first.one = file\nsecond-one = file\nthird = file\n");
    Map<String, String> environment =
        Map.of("ISOLINE_SECOND_ONE", "env", "ISOLINE_THIRD", "env", "ISOLINE_DATA", "x", "A", "b");

    assertThat(sources.read(file, environment, Map.of("third", "flag")).asMap())
        .isEqualTo(Map.of("first.one", "file", "second-one", "env", "third", "flag"));
  }

  @Test
  void readsTheFileThatTheEnvironmentNamesAsWindowsSavesIt() throws IOException {
    Path file = file((char) 0xFEFF + "third = Zürich\r\n# a comment\r\n");

    assertThat(sources.read(null, Map.of("ISOLINE_CONFIG", file.toString()), Map.of()).asMap())
        .isEqualTo(Map.of("third", "Zürich"));
  }

  @Test
  void spellsMembersOfAFamilyInTheEnvironment() {
    Map<String, String> environment =
        Map.of("ISOLINE_KAFKA_SECURITY_PROTOCOL", "SSL", "ISOLINE_FAMILY_A___B_C__D", "1");

    assertThat(sources.read(null, environment, Map.of()).asMap())
        .containsOnlyKeys("kafka.security.protocol", "family.a-b.c_d");
  }

  @Test
  void refusesAnUnknownKeyFromEverySourceWithoutShowingItsValue() throws IOException {
    Path file = file("frist.one = secret");

    assertThatThrownBy(() -> sources.read(file, Map.of(), Map.of()))
        .isInstanceOf(SettingException.class)
        .hasMessage("unknown setting frist.one in " + file + "; did you mean first.one?");
    assertThatThrownBy(() -> sources.read(null, Map.of("ISOLINE_THRID", "secret"), Map.of()))
        .hasMessage(
            "unknown setting ISOLINE_THRID in the environment; did you mean ISOLINE_THIRD?");
    assertThatThrownBy(() -> sources.read(null, Map.of(), Map.of("kafka.sasl.mechanisms", "x")))
        .hasMessageEndingWith("on the command line; did you mean kafka.sasl.mechanism?");
    assertThatThrownBy(() -> sources.read(null, Map.of(), Map.of("security.protocol", "SSL")))
        .hasMessageEndingWith("did you mean kafka.security.protocol?");
  }

  @Test
  void namesAFileThatIsNoSettingsFile() throws IOException {
    Path wide = Files.writeString(folder.resolve("wide"), "third=1", StandardCharsets.UTF_16);

    assertThatThrownBy(() -> sources.read(wide, Map.of(), Map.of()))
        .hasMessage("settings file " + wide + " is not UTF-8 text");
    assertThatThrownBy(() -> sources.read(folder, Map.of(), Map.of()))
        .hasMessageStartingWith("settings file " + folder);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("isoline.properties"), text);
  }
}
