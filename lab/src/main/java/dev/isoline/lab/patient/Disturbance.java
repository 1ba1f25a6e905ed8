package dev.isoline.lab.patient;

import dev.isoline.ecg.Strip;
import dev.isoline.lab.tuning.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Copies of beats with a little slow noise. A search that only just takes the right wave on the
 * corrected beats fails on these copies, as it would on the patient's next beats.
 */
final class Disturbance {

  private static final int COPIES = 4;
  private static final int TONES = 3;
  private static final double TONE_MICROVOLTS = 10;
  private static final double LOWEST_HZ = 1.5;
  private static final double HIGHEST_HZ = 7.5;

  private Disturbance() {}

  /** The beats themselves, and their copies. */
  static List<Sample.Marked> withCopies(List<Sample.Marked> beats) {
    SplittableRandom random = new SplittableRandom(1);
    List<Sample.Marked> all = new ArrayList<>(beats);
    for (Sample.Marked beat : beats) {
      for (int copy = 0; copy < COPIES; copy++) {
        all.add(new Sample.Marked(disturbed(beat.strip(), random), beat.marks()));
      }
    }
    return all;
  }

  private static Strip disturbed(Strip strip, SplittableRandom random) {
    float[][] leads = new float[strip.microvolts().length][];
    for (int lead = 0; lead < leads.length; lead++) {
      leads[lead] = strip.microvolts()[lead].clone();
      for (int tone = 0; tone < TONES; tone++) {
        double phase = random.nextDouble(2 * Math.PI);
        double step = 2 * Math.PI * random.nextDouble(LOWEST_HZ, HIGHEST_HZ) / Strip.RATE_HZ;
        for (int i = 0; i < Strip.LENGTH; i++) {
          leads[lead][i] += (float) (TONE_MICROVOLTS * StrictMath.sin(phase + step * i));
        }
      }
    }
    return new Strip(leads, strip.rrBeforeMillis(), strip.rrAfterMillis(), strip.beats());
  }
}
