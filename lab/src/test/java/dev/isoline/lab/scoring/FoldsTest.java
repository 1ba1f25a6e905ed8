package dev.isoline.lab.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FoldsTest {

  @Test
  void recordsOfOnePersonShareAPatient() {
    assertThat(Patients.of("sel100", false)).isEqualTo(Patients.of("100", false));
    assertThat(Patients.of("202", false)).isEqualTo(Patients.of("201", false));
    assertThat(Patients.of("sele0122", false)).isEqualTo(Patients.of("sele0121", false));
    assertThat(Patients.of("100", true)).isNotEqualTo(Patients.of("100", false));
    assertThat(Patients.of("selma", false)).isEqualTo("selma");
  }

  @Test
  void foldsAreAboutEqual() {
    var sizes =
        IntStream.range(0, 900)
            .mapToObj(patient -> Folds.shared(3).of("ludb-" + patient))
            .collect(Collectors.groupingBy(fold -> fold, Collectors.counting()));

    assertThat(sizes)
        .containsOnlyKeys(0, 1, 2)
        .allSatisfy((fold, size) -> assertThat(size).isBetween(255L, 345L));
  }

  /** Fold models on disk would be tested on patients that they saw if the rule moved. */
  @Test
  void theSharedSplitStaysAsItIs() {
    assertThat(IntStream.of(100, 102, 107, 203, 210, 214).map(n -> Folds.shared(3).of("" + n)))
        .containsOnly(0);
  }
}
