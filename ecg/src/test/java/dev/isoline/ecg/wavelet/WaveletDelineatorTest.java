package dev.isoline.ecg.wavelet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.parameter.WaveletParameters;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaveletDelineatorTest {

  private static final ParameterSet SHIPPED = ParameterSet.defaults();
  private static final ParameterSet TABLE_II = SHIPPED.with(WaveletParameters.published());
  private static final WaveletDelineator DELINEATOR = new WaveletDelineator();

  private static Marks marks(DrawnBeat beat) {
    return DELINEATOR.delineate(beat.strip(1000), SHIPPED);
  }

  private static Marks marks(ParameterSet set, float[]... leads) {
    return DELINEATOR.delineate(new Strip(leads, 1000, 1000, 1), set);
  }

  @Test
  void marksANormalBeat() {
    Marks marks = marks(DrawnBeat.normal());
    Marks unshifted = marks(TABLE_II, DrawnBeat.normal().times(1));

    assertThat(unshifted.pPeak()).isCloseTo(-160, within(0.5));
    assertThat(unshifted.tPeak()).isCloseTo(280, within(0.5));
    assertThat(marks.toArray())
        .containsExactly(new double[] {-210, -160, -112, -44, 50, 280, 375}, within(15.0));
  }

  @ParameterizedTest
  @ValueSource(floats = {0.25f, 4, -1})
  void findsTheSamePAndTAtAnyGainOrPolarity(float gain) {
    Marks upright = marks(DrawnBeat.normal());
    Marks scaled = marks(SHIPPED, DrawnBeat.normal().times(gain));

    assertThat(scaled.pOn()).isCloseTo(upright.pOn(), within(0.1));
    assertThat(scaled.tOff()).isCloseTo(upright.tOff(), within(0.1));
  }

  @Test
  void endsABiphasicTAfterItsSecondPhase() {
    Marks marks = marks(DrawnBeat.qrs().withP().wave(-250, 230, 30).wave(200, 320, 30));

    assertThat(marks.tPeak()).isCloseTo(230, within(6.0));
    assertThat(marks.tOff()).isCloseTo(390, within(15.0));
  }

  @Test
  void reportsNoPWhereThereIsNone() {
    Marks marks = marks(DrawnBeat.qrs().wave(300, 280, 40));

    assertThat(marks.pOn()).isNaN();
    assertThat(marks.qtMillis()).isBetween(390.0, 440.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {360, 440, 500, 560})
  void followsATWaveUpToAQtOf700(double peakMillis) {
    assertThat(marks(DrawnBeat.qrs().withP().wave(300, peakMillis, 45)).tOff())
        .isCloseTo(peakMillis + 105, within(20.0));
  }

  @Test
  void takesInTheSlurredEndOfAWideQrs() {
    DrawnBeat wide = new DrawnBeat().withP().wave(1500, 0, 8).wave(-300, 50, 24).wave(300, 320, 40);

    ParameterSet slurred = TABLE_II.with(WaveletParameters.S_SLUR, 0.1);

    assertThat(DELINEATOR.delineate(wide.strip(1000), slurred).qrsOff())
        .isCloseTo(105, within(15.0));
    assertThat(DELINEATOR.delineate(wide.strip(1000), TABLE_II).qrsOff()).isLessThan(70);
  }

  @Test
  void verificationKeepsTheNextPWaveOutOfT() {
    Strip fast =
        DrawnBeat.qrs().wave(150, 200, 45).wave(250, 250, 28).wave(150, 400, 22).strip(680);
    ParameterSet unverified = TABLE_II.with(Map.of(WaveletParameters.VERIFICATION.name(), "off"));

    assertThat(DELINEATOR.delineate(fast, TABLE_II).tOff()).isCloseTo(320, within(15.0));
    assertThat(DELINEATOR.delineate(fast, unverified).tOff()).isGreaterThan(380);
  }

  @Test
  void ignoresFlatLeads() {
    float[] flat = new float[Strip.LENGTH];

    assertThat(marks(SHIPPED, flat, flat, DrawnBeat.normal().times(1), flat).toArray())
        .containsExactly(marks(DrawnBeat.normal()).toArray(), within(1e-9));
    assertThat(marks(SHIPPED, flat)).isEqualTo(Marks.NONE);
    assertThat(marks(SHIPPED, flat, flat)).isEqualTo(Marks.NONE);
  }

  @Test
  void outvotesALeadThatIsFarOffUnlessItIsChosen() {
    float[] usual = DrawnBeat.normal().times(1);
    DrawnBeat odd = DrawnBeat.qrs().withP().wave(300, 390, 40);

    assertThat(marks(SHIPPED, usual, odd.times(1), usual).tOff())
        .isCloseTo(marks(SHIPPED, usual).tOff(), within(1e-9));
    assertThat(marks(SHIPPED.with(WaveletParameters.T_LEAD, 2), usual, odd.times(1), usual).tOff())
        .isEqualTo(marks(odd).tOff());
  }

  @Test
  void keepsMarksInOrderAndMatchesTheKeptTransformOnAnyInput() {
    SplittableRandom random = new SplittableRandom(1);
    double[] rrMillis = {Double.NaN, -5, 0, 200, 500, 900, 2000, 1e12, Double.POSITIVE_INFINITY};
    WaveSearch search = new WaveSearch();
    for (int round = 0; round < 3000; round++) {
      ParameterSet set = anySet(random);
      Strip strip =
          new Strip(
              anyLeads(random),
              rrMillis[random.nextInt(rrMillis.length)],
              rrMillis[random.nextInt(rrMillis.length)],
              1);

      Marks marks = DELINEATOR.delineate(strip, set);

      assertThat(Arrays.stream(marks.toArray()).filter(mark -> !Double.isNaN(mark)).toArray())
          .isSorted();
      assertThat(search.find(TransformedStrip.of(strip), new WaveletSettings(set)))
          .isEqualTo(marks);
    }
  }

  private static ParameterSet anySet(SplittableRandom random) {
    ParameterSet set = SHIPPED;
    for (Parameter parameter : WaveletParameters.ALL) {
      double share = Math.max(0, Math.min(1, random.nextDouble(-0.3, 1.3)));
      double value =
          Math.min(parameter.max(), parameter.min() + share * (parameter.max() - parameter.min()));
      set = set.with(parameter, parameter.isChoice() ? Math.rint(value) : value);
    }
    return set;
  }

  private static float[][] anyLeads(SplittableRandom random) {
    float[][] leads = new float[random.nextInt(1, 4)][];
    for (int lead = 0; lead < leads.length; lead++) {
      leads[lead] =
          DrawnBeat.normal()
              .wave(
                  random.nextDouble(-3000, 3000),
                  random.nextDouble(-512, 900),
                  random.nextDouble(2, 100))
              .times(random.nextInt(-1, 2));
      int noise = random.nextBoolean() ? 0 : random.nextInt(2000);
      for (int i = 0; i < Strip.LENGTH; i++) {
        leads[lead][i] += random.nextInt(-noise, noise + 1);
      }
    }
    return leads;
  }
}
