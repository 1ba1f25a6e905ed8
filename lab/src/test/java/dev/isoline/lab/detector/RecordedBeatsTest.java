package dev.isoline.lab.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.detector.ThresholdTrial.Upset;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.BeatReference.Stretch;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.records.Recording;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Guards against regressions. The shipped check has seen these patients, so they prove no more. */
class RecordedBeatsTest {

  private static final ParameterSet LEARNED = ParameterSet.defaults();
  private static final ParameterSet PAN_TOMPKINS = LEARNED.with(Map.of("engine", "wavelet"));

  private static Path folder(String dataSet) {
    Optional<Path> folder = ReferenceData.find(dataSet);
    assumeTrue(folder.isPresent(), "the recordings of " + dataSet + " are missing");
    return folder.orElseThrow();
  }

  private static double[] millis(Conditioned signal, ParameterSet set) {
    return Arrays.stream(QrsStage.detect(signal.blocks(), set, Models.SHIPPED))
        .mapToDouble(r -> (double) r * Strip.MILLIS_PER_SAMPLE)
        .toArray();
  }

  @Test
  void bothDefaultDetectorsFindTheBeatsOfMitBih() {
    for (var set : List.of(LEARNED, PAN_TOMPKINS)) {
      DetectionScore total = DetectionScore.NONE;
      for (var record : AnnotatedRecord.openAll(folder("mitdb"))) {
        total =
            total.plus(
                record
                    .beats()
                    .orElseThrow()
                    .score(millis(Conditioned.of(record.recording().withLeads(0)), set)));
      }
      assertThat(total.sensitivityPercent()).isGreaterThan(99.6);
      assertThat(total.predictivityPercent()).isGreaterThan(99.6);
    }
  }

  @Test
  void findsTheMarkedBeatsOfTenSecondStripsInAllLeadsOrOne() {
    DetectionScore total = DetectionScore.NONE;
    for (var record : AnnotatedRecord.openAll(folder("ludb"))) {
      double[] marked = record.waves().stream().mapToDouble(beat -> beat.rMillis()).toArray();
      for (Recording leads : List.of(record.recording(), record.recording().withLeads(1))) {
        total =
            total.plus(DetectionScore.match(marked, millis(Conditioned.of(leads), LEARNED), 150));
      }
    }
    assertThat(total.sensitivityPercent()).isGreaterThan(99.7);
  }

  @Test
  void holdsUpOverMitBihUnderElectrodeMotionAsLargeAsTheBeats() {
    Signal noise = Signal.of(Recording.open(folder("nstdb").resolve("em")));
    var mix = new NoiseMix(noise.slice(noise.length() / 2, noise.length()));
    var minute = new Stretch(0, 60_000);
    DetectionScore total = DetectionScore.NONE;
    double noiseFromSeconds = 0;
    for (var record : AnnotatedRecord.openAll(folder("mitdb"))) {
      Signal clean =
          Signal.of(record.recording()).slice(0, (int) (61 * record.recording().rateHz()));
      var reference = record.beats().orElseThrow();
      long[] beats =
          Arrays.stream(reference.rMillis())
              .mapToLong(t -> Math.round(t * clean.rateHz() / 1000))
              .toArray();
      double[] sizes =
          Arrays.stream(clean.microvolts())
              .mapToDouble(lead -> NoiseMix.qrsMicrovolts(lead, clean.rateHz(), beats))
              .toArray();
      Signal noisy = mix.addTo(clean, sizes, 0, noiseFromSeconds);
      noiseFromSeconds += 18;
      total =
          total.plus(reference.score(millis(Conditioned.of(noisy.chunks(3600)), LEARNED), minute));
    }
    assertThat(total.f1Percent()).isGreaterThan(94);
  }

  @Test
  void seesNoAsystoleWhereTheBedsideMonitorWronglyDid() {
    double[] beats =
        millis(Conditioned.of(Recording.open(folder("formats").resolve("a103l.hea"))), LEARNED);
    assertThat(beats[beats.length - 1]).isGreaterThan(329_000);
    for (int i = 1; i < beats.length; i++) {
      assertThat(beats[i] - beats[i - 1]).isLessThan(4000);
    }
  }

  @Test
  void theGeneticThresholdLosesFewerBeatsToASpike() {
    var sets = List.of(PAN_TOMPKINS, PAN_TOMPKINS.with(Map.of("pan_tompkins.learning", "genetic")));
    var scores =
        ThresholdTrial.run(
            AnnotatedRecord.open(folder("mitdb").resolve("100.hea")), sets, Models.SHIPPED);
    assertThat(scores.get(Upset.NONE)).allMatch(score -> score.missed() == 0);
    assertThat(scores.get(Upset.SPIKE).get(1).missed())
        .isLessThan(scores.get(Upset.SPIKE).get(0).missed() / 2);
  }
}
