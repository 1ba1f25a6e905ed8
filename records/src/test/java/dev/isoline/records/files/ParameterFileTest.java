package dev.isoline.records.files;

import static dev.isoline.records.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.BadInputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParameterFileTest {

  private static final Parameter SHARE =
      ParameterSet.declared().stream()
          .filter(
              parameter ->
                  !parameter.isChoice() && parameter.min() < 0.25 && parameter.max() > 0.25)
          .findFirst()
          .orElseThrow();

  @TempDir Path folder;

  @Test
  void readsBackExactlyWhatItWrote() {
    ParameterSet set = ParameterSet.defaults();
    for (Parameter parameter : ParameterSet.declared()) {
      double third = parameter.min() + (parameter.max() - parameter.min()) / 3;
      set = set.with(parameter, parameter.isChoice() ? parameter.max() : third);
    }

    ParameterFile.write(folder.resolve("p"), set);

    assertThat(ParameterFile.read(folder.resolve("p"))).isEqualTo(set);
  }

  @Test
  void readsAFileAsAPersonTypesIt() {
    String text =
        "\uFEFF# mine\r\n\r\n Engine\u00a0: “Wavelet”  # why\r\n" + SHARE.name() + "=0,25\r\n";

    ParameterSet set =
        ParameterFile.read(write(folder.resolve("p"), text.getBytes(StandardCharsets.UTF_16LE)));

    assertThat(set)
        .isEqualTo(ParameterSet.defaults().with(Map.of("engine", "wavelet")).with(SHARE, 0.25));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          format = 2                 | line 1: format '2' is not 1
          format = 1;engin = auto    | line 2: there is no parameter named 'engin'
          engine = best              | is not one of auto
          engine = hmm;engine = cnn  | line 2: engine is already set on line 1
          engine auto                | is not 'name = value'
          SHARE = 1e9                | is outside
          SHARE = 1,250              | decimal comma or thousands
          SHARE =                    | is not a number
          ;# nothing                 | has no 'name = value' line
          """)
  void refusesAMistakeByItsLine(String text, String cause) {
    Path file = write(folder.resolve("p"), text.replace(';', '\n').replace("SHARE", SHARE.name()));

    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> ParameterFile.read(file))
        .withMessageStartingWith(file + ": ")
        .withMessageContaining(cause);
  }
}
