package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ops.internal.SettingSources;
import dev.isoline.ops.internal.command.SettingOptions;
import dev.isoline.runtime.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SettingsReferenceTest {
  private static final String HEADER = "| Setting | Default | Meaning |\n|---|---|---|\n";
  private static final String REWRITE =
      "mvn test -pl ops -am -Dtest=SettingsReferenceTest -Ddocs.rewrite"
          + " -Dsurefire.failIfNoSpecifiedTests=false";

  @Test
  void theLastTableOfTheOperationsPageListsTheDeclarations() throws IOException {
    String rows =
        SettingOptions.allSettings().stream()
            .map(SettingsReferenceTest::row)
            .collect(Collectors.joining());
    int start = OperationsPage.text().indexOf(HEADER) + HEADER.length();
    if (Boolean.getBoolean("docs.rewrite")) {
      Files.writeString(OperationsPage.FILE, OperationsPage.text().substring(0, start) + rows);
    }

    assertThat(OperationsPage.text().substring(start))
        .as("rewrite it with: " + REWRITE)
        .isEqualTo(rows);
  }

  @Test
  void noTwoSettingsShareAKeyOrAVariable() {
    assertThat(SettingOptions.allSettings())
        .extracting(setting -> SettingSources.variable(setting.key()))
        .doesNotHaveDuplicates();
  }

  private static String row(Setting setting) {
    String value = setting.defaultValue().isEmpty() ? "" : "`" + setting.defaultValue() + "`";
    return "| `%s` | %s | %s |\n"
        .formatted(setting.key(), value, setting.meaning().replace("|", "\\|"));
  }
}
