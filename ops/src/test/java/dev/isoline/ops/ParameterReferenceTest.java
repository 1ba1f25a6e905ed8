package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.WaveletParameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Holds docs/parameters.md to the declarations; {@code -Dparameters.record} rewrites its tables.
 */
class ParameterReferenceTest {

  private static final Path PAGE =
      Path.of(System.getProperty("isoline.root"), "docs", "parameters.md");
  private static final String MARKER =
      "<!-- The tables below are made from the declarations. -->\n";
  private static final ParameterSet PUBLISHED =
      ParameterSet.defaults().with(WaveletParameters.published());

  @Test
  void listsEveryParameterAsItIsDeclared() throws IOException {
    String page = Files.readString(PAGE);
    assertThat(page).contains(MARKER);
    String expected = page.substring(0, page.indexOf(MARKER)) + MARKER + tables();
    if (Boolean.getBoolean("parameters.record")) {
      Files.writeString(PAGE, expected);
    }

    assertThat(Files.readString(PAGE))
        .as("to rewrite the page, run this test with -Dparameters.record")
        .isEqualTo(expected);
  }

  private static String tables() {
    return ParameterSet.declared().stream()
        .collect(
            Collectors.groupingBy(
                p -> p.name().split("\\.", 2)[0], LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(family -> table(family.getKey(), family.getValue()))
        .collect(Collectors.joining());
  }

  private static String table(String family, List<Parameter> parameters) {
    boolean paper = WaveletParameters.ALL.containsAll(parameters);
    StringBuilder table = new StringBuilder("\n## " + family + "\n\n");
    table
        .append(
            paper
                ? "| Name | Default | Paper | Range | Meaning |\n|---"
                : "| Name | Default | Range | Meaning |\n")
        .append("|---|---|---|---|\n");
    for (Parameter parameter : parameters) {
      String published = paper ? PUBLISHED.text(parameter) + " | " : "";
      table
          .append(
              "| `%s` | %s | %s%s | %s |"
                  .formatted(
                      parameter.name(),
                      ParameterSet.defaults().text(parameter),
                      published,
                      range(parameter),
                      parameter.meaning()))
          .append('\n');
    }
    return table.toString();
  }

  private static String range(Parameter parameter) {
    return parameter.isChoice()
        ? String.join(", ", parameter.choices())
        : (parameter.format(parameter.min())
                + " to "
                + parameter.format(parameter.max())
                + " "
                + parameter.unit())
            .strip();
  }
}
