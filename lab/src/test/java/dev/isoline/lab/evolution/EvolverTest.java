package dev.isoline.lab.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.AutoParameters;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvolverTest {

  private static final List<Parameter> GENES =
      List.of(AutoParameters.P_ON_SHIFT, AutoParameters.QRS_ON_SHIFT, AutoParameters.T_OFF_SHIFT);
  private static final Genome GENOME = new Genome(ParameterSet.defaults(), GENES);
  private static final Breeding BREEDING = Breeding.dumont(30, 30);

  @TempDir Path folder;

  private static Cost distanceTo(double target) {
    return set -> GENES.stream().mapToDouble(gene -> Math.abs(set.get(gene) - target)).sum();
  }

  private Outcome resume(double target, List<Generation> seen) {
    return new Evolver(1, 1, Optional.of(folder), seen::add)
        .minimize("run", GENOME, BREEDING, distanceTo(target));
  }

  @Test
  void findsTheMinimumAndNeverLosesItsBest() {
    Outcome outcome =
        Evolver.plain(1).minimize("run", GENOME, Breeding.refining(30, 30), distanceTo(25));

    assertThat(GENES)
        .allSatisfy(gene -> assertThat(outcome.best().get(gene)).isCloseTo(25, within(1.0)));
    assertThat(outcome.history())
        .hasSize(31)
        .isSortedAccordingTo((a, b) -> Double.compare(b.bestCost(), a.bestCost()));
  }

  @Test
  void keepsABaseThatCannotBeBeaten() {
    ParameterSet base = ParameterSet.defaults().with(GENES.get(0), 1.23456);
    Cost cost = set -> set.equals(base) ? 0 : Double.NaN;

    assertThat(Evolver.plain(1).minimize("run", new Genome(base, GENES), BREEDING, cost).best())
        .isEqualTo(base);
  }

  @Test
  void dependsOnTheSeedButNotOnTheThreads() {
    Outcome one = Evolver.plain(1).minimize("run", GENOME, BREEDING, distanceTo(25));

    assertThat(
            new Evolver(1, 3, Optional.empty(), g -> {})
                .minimize("run", GENOME, BREEDING, distanceTo(25)))
        .isEqualTo(one);
    assertThat(Evolver.plain(2).minimize("run", GENOME, BREEDING, distanceTo(25)))
        .isNotEqualTo(one);
  }

  @Test
  void resumesAStoppedRunToTheSameEnd() {
    Evolver stopping =
        new Evolver(
            1,
            1,
            Optional.of(folder),
            generation -> {
              if (generation.number() == 7) {
                Thread.currentThread().interrupt();
              }
            });
    assertThatThrownBy(() -> stopping.minimize("run", GENOME, BREEDING, distanceTo(25)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    List<Generation> seen = new ArrayList<>();

    assertThat(resume(25, seen))
        .isEqualTo(Evolver.plain(1).minimize("run", GENOME, BREEDING, distanceTo(25)));
    assertThat(seen.get(0).number()).isEqualTo(7);
  }

  @Test
  void startsAfreshOnOtherDataOrADamagedCheckpoint() throws IOException {
    Outcome whole = resume(25, new ArrayList<>());
    try (Stream<Path> files = Files.list(folder)) {
      Path file = files.findFirst().orElseThrow();
      List<Generation> onOtherData = new ArrayList<>();
      resume(10, onOtherData);
      assertThat(onOtherData).hasSize(31);

      byte[] bytes = Files.readAllBytes(file);
      bytes[40] ^= 1;
      Files.write(file, bytes);
    }
    List<Generation> afterDamage = new ArrayList<>();

    assertThat(resume(25, afterDamage)).isEqualTo(whole);
    assertThat(afterDamage).hasSize(31);
  }

  @Test
  void lowersMutationFromAHalfToOneOverTheGenes() {
    assertThat(Mutation.scheduledProbability(19, 0, 80)).isEqualTo(0.5);
    assertThat(Mutation.scheduledProbability(19, 79, 80)).isCloseTo(1 / 19.0, within(1e-12));
  }

  @Test
  void plotsWellFormedSvgWhateverTheRunIsCalled() throws Exception {
    String svg =
        ConvergencePlot.svg(
            Evolver.plain(1).minimize("P & <QRS>", GENOME, BREEDING, distanceTo(25)).history());
    var document =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));

    assertThat(svg).contains("<path class=\"reference\" d=\"M", "<path class=\"engine\" d=\"M");
    assertThat(document.getElementsByTagName("text").item(0).getTextContent())
        .startsWith("P & <QRS>: best");
  }
}
