package dev.isoline.ecg.qrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.DetectorParameters;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DetectorsTest {

  private static final double ON_THE_PEAK = 0.009;

  static ParameterSet using(String detector) {
    return detector.equals("genetic")
        ? using("pan_tompkins").with(Map.of("pan_tompkins.learning", "genetic"))
        : ParameterSet.defaults().with(Map.of("detector", detector));
  }

  private static long[] marks(DrawnEcg ecg, String detector) {
    return QrsStage.detect(ecg.blocks(), using(detector), Models.SHIPPED);
  }

  private static void assertFindsAll(DrawnEcg ecg, String detector) {
    assertThat(ecg.faults(marks(ecg, detector), 0, ON_THE_PEAK)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "genetic", "wavelet", "learned"})
  void marksEveryPeakOfAStripFrom30To200Bpm(String detector) {
    for (int bpm : new int[] {30, 45, 72, 110, 150, 200}) {
      for (int leads : new int[] {1, 2, 12}) {
        DrawnEcg ecg = DrawnEcg.sinus(leads, 10.3, bpm).noise(0, 11, leads == 2 ? 0 : 8);
        assertThat(ecg.faults(marks(ecg, detector), 0, ON_THE_PEAK))
            .as("%d bpm, %d leads", bpm, leads)
            .isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "genetic", "wavelet", "learned"})
  void findsBeatsInRunsShorterThanItsLearningTime(String detector) {
    assertFindsAll(DrawnEcg.sinus(1, 0.8, 60), detector);
    assertFindsAll(DrawnEcg.sinus(1, 2.004, 60), detector);
    assertThat(marks(new DrawnEcg(1, 0.004), detector)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void findsNothingInAFlatLineOrFaintNoise(String detector) {
    assertThat(marks(new DrawnEcg(2, 60), detector)).isEmpty();
    assertThat(marks(new DrawnEcg(12, 60).noise(0, 60, 8), detector)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void findsLowVoltageAndInvertedBeats(String detector) {
    assertFindsAll(new DrawnEcg(1, 30).rhythm(0.5, 30, 70, 150).noise(0, 30, 4), detector);
    assertFindsAll(new DrawnEcg(1, 30).rhythm(0.5, 30, 70, -1000), detector);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void ignoresMainsHum(String detector) {
    for (int hertz : new int[] {50, 60}) {
      DrawnEcg ecg = DrawnEcg.sinus(1, 20, 70).hum(hertz, 300);
      assertFindsAll(ecg, detector);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void marksTheBeatAndNotItsPacingSpikes(String detector) {
    DrawnEcg ecg =
        DrawnEcg.sinus(2, 20, 60).besideBeats(-0.22, 0.002, 3000).besideBeats(-0.06, 0.002, -4000);
    assertFindsAll(ecg, detector);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void findsBothBeatsOfBigeminy(String detector) {
    var ecg = new DrawnEcg(2, 30);
    for (double t = 0.5; t < 29; t += 1.7) {
      ecg.rhythm(t, t + 0.5, 70, 1000).ventricularBeat(t + 0.52, -2000);
    }
    assertFindsAll(ecg, detector);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "learned"})
  void refusesTWavesTallerThanR(String detector) {
    assertFindsAll(DrawnEcg.sinus(1, 30, 65).besideBeats(0.28, 0.045, 1000), detector);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "learned"})
  void takesNoPWaveOfAStandstillForABeat(String detector) {
    var ecg =
        new DrawnEcg(2, 40).rhythm(0.5, 20, 70, 1000).rhythm(30, 40, 70, 1000).noise(0, 40, 5);
    for (double t = 20.9; t < 29.5; t += 0.86) {
      ecg.wave(t, 0.022, 120);
    }
    assertFindsAll(ecg, detector);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "genetic", "learned"})
  void followsAFivefoldDropInAmplitude(String detector) {
    assertFindsAll(
        new DrawnEcg(1, 40).rhythm(0.5, 20, 60, 1500).rhythm(20.5, 40, 60, 300), detector);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void keepsToOneDeflectionWhenRAndSAreEqual(String detector) {
    DrawnEcg ecg = DrawnEcg.sinus(1, 40, 70).besideBeats(0.032, 0.011, -640).noise(0, 40, 25);
    long[] marks = marks(ecg, detector);
    assertThat(marks).hasSameSizeAs(ecg.beats);
    for (int i = 0; i < marks.length; i++) {
      assertThat(marks[i] - ecg.beats.get(i) - (marks[0] - ecg.beats.get(0))).isBetween(-2L, 2L);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "genetic", "wavelet", "learned"})
  void comesBackAfterAVoltOfNoise(String detector) {
    DrawnEcg ecg = DrawnEcg.sinus(2, 60, 70).noise(20, 22, 1e6);
    assertThat(ecg.faults(marks(ecg, detector), detector.equals("wavelet") ? 34 : 25, ON_THE_PEAK))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "genetic"})
  void panTompkinsComesBackAfterAMinuteOfLargeNoise(String detector) {
    DrawnEcg ecg = DrawnEcg.sinus(1, 120, 70).noise(20, 80, 30_000);
    assertThat(ecg.faults(marks(ecg, detector), 83, ON_THE_PEAK)).isEmpty();
  }

  @Test
  void panTompkinsSearchesBackForASmallBeat() {
    var ecg =
        new DrawnEcg(1, 21).rhythm(0.5, 10, 60, 1000).beat(10.5, 290).rhythm(11.5, 21, 60, 1000);
    assertFindsAll(ecg, "pan_tompkins");
    ParameterSet noSearch = using("pan_tompkins").with(DetectorParameters.SEARCH_BACK_THRESHOLD, 1);
    assertThat(ecg.faults(QrsStage.detect(ecg.blocks(), noSearch, Models.SHIPPED), 0, ON_THE_PEAK))
        .containsExactly("missed 10.5");
  }

  @Test
  void theGeneticThresholdSavesTheBeatsBeforeASpike() {
    DrawnEcg ecg = DrawnEcg.sinus(1, 20, 75).wave(2.4, 0.012, 12_000);
    assertThat(ecg.faults(marks(ecg, "genetic"), 0, ON_THE_PEAK)).containsExactly("extra 2.4");
    assertThat(ecg.faults(marks(ecg, "pan_tompkins"), 0, ON_THE_PEAK))
        .contains("missed 0.4", "missed 1.2");
  }

  @Test
  void theLearnedDetectorFindsClippedBeats() {
    DrawnEcg ecg = DrawnEcg.sinus(1, 20, 70).change(0, 0, 20, x -> Math.min(x, 400));
    assertThat(ecg.faults(marks(ecg, "learned"), 0, 0.02)).isEmpty();
  }

  @Test
  void theLearnedDetectorCarriesOnWhenALeadFallsOff() {
    var random = new Random(3);
    assertFindsAll(DrawnEcg.sinus(2, 40, 70).change(0, 15, 40, x -> 0), "learned");
    DrawnEcg rattling =
        DrawnEcg.sinus(2, 40, 70).change(0, 15, 40, x -> 2000 * random.nextGaussian());
    assertThat(rattling.faults(marks(rattling, "learned"), 0, 0.05)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100, 5000})
  void theLearnedDetectorRecoversWithinThreeSeconds(double noiseMicrovolts) {
    var ecg =
        new DrawnEcg(2, 220)
            .rhythm(0.5, 20, 70, 2000)
            .noise(20, 200, noiseMicrovolts)
            .rhythm(200.3, 220, 55, 300);
    assertThat(ecg.faults(marks(ecg, "learned"), 203, ON_THE_PEAK)).isEmpty();
    var noisyStart = new DrawnEcg(1, 30).rhythm(0.5, 30, 70, 600).noise(0, 10, noiseMicrovolts);
    assertThat(noisyStart.faults(marks(noisyStart, "learned"), 13, ON_THE_PEAK)).isEmpty();
  }

  @Test
  void aPreparedWaveletRunGivesTheMarksOfTheStream() {
    DrawnEcg ecg = DrawnEcg.sinus(2, 60.5, 80).noise(10, 50, 400);
    var prepared = WaveletDetector.prepare(ecg.blocks(), using("wavelet"));
    ParameterSet changed =
        using("wavelet").with(DetectorParameters.NSAMP, 4).with(DetectorParameters.REFPER, 270);
    assertThat(prepared.apply(changed))
        .isEqualTo(QrsStage.detect(ecg.blocks(), changed, Models.SHIPPED))
        .isNotEqualTo(prepared.apply(using("wavelet")));
  }
}
