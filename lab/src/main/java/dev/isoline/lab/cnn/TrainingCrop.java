package dev.isoline.lab.cnn;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.cnn.CnnModel;
import dev.isoline.ecg.cnn.FilteredLead;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.training.PlacedBeat;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A random crop of a lead, with the curves that a network should give for it.
 *
 * @param targets by output and sample: 1 at a mark, falling to 0; NaN where no marks were made
 */
record TrainingCrop(float[] input, float[][] targets) {

  static final int LENGTH = 256;

  private static final double POSITIVE_WEIGHT = 10;
  private static final double TARGET_WIDTH = 1.5;
  private static final double INVERTED_SHARE = 0.2;
  private static final double SLOWEST = 0.8;
  private static final double FASTEST = 1.2;

  /** How far the marks of a beat vouch for the signal when it has no neighbour. */
  private static final double LONE_RR_MILLIS = 400;

  private static final double LONGEST_RR_MILLIS = 2400;

  /** Where in the lead, in milliseconds, the crop's samples lie. */
  private record Crop(double startMillis, double stepMillis) {
    double position(double millis) {
      return (millis - startMillis) / stepMillis;
    }

    int clamped(double millis) {
      return (int) Math.max(0, Math.min(LENGTH, Math.round(position(millis))));
    }
  }

  /** A crop near a marked beat, at another speed and gain, and now and then upside down. */
  static TrainingCrop draw(CnnWave wave, ScaledLead lead, RandomGenerator random) {
    double rMillis = lead.beats().get(random.nextInt(lead.beats().size())).beat().rMillis();
    double centreMillis =
        rMillis
            + switch (wave) {
              case R -> random.nextDouble(-500, 500);
              case P -> random.nextDouble(-450, 200);
              case T -> random.nextDouble(-50, 550);
            };
    double stepMillis = Strip.MILLIS_PER_SAMPLE * random.nextDouble(SLOWEST, FASTEST);
    var crop = new Crop(centreMillis - stepMillis * LENGTH / 2, stepMillis);
    // The detector knows the scale only roughly.
    double spread = wave == CnnWave.R ? 0.8 : 0.3;
    double gain = StrictMath.exp(random.nextDouble(-spread, spread)) / lead.qrsMicrovolts();
    gain *= random.nextDouble() < INVERTED_SHARE ? -1 : 1;
    float[] input = new float[LENGTH];
    for (int i = 0; i < LENGTH; i++) {
      double index = (crop.startMillis + i * stepMillis) / Strip.MILLIS_PER_SAMPLE;
      int whole = (int) Math.floor(index);
      float left = lead.signal().at(whole);
      double value = left + (index - whole) * (lead.signal().at(whole + 1) - left);
      input[i] = (float) (value * gain * FilteredLead.INPUT_QRS_HEIGHT);
    }
    return new TrainingCrop(input, targets(wave, lead, crop));
  }

  private static float[][] targets(CnnWave wave, ScaledLead lead, Crop crop) {
    List<Point> points = wave.points();
    float[][] targets = new float[Math.max(1, points.size())][LENGTH];
    Arrays.stream(targets).forEach(target -> Arrays.fill(target, Float.NaN));
    for (PlacedBeat placed : lead.beats()) {
      double r = placed.beat().rMillis();
      double before = bounded(placed.rrBeforeMillis());
      double after = bounded(placed.rrAfterMillis());
      if (wave == CnnWave.R) {
        paint(targets[0], crop, r - before / 2, r + after / 2, r);
      }
      for (int output = 0; output < points.size(); output++) {
        Point point = points.get(output);
        // A wave that is missing from one beat may only have been left unmarked.
        if (placed.has(point) || (point.compareTo(Point.P_OFF) <= 0 && !lead.hasPWaves())) {
          double from = wave == CnnWave.P ? r - before : r;
          double to = wave == CnnWave.P ? r : r + after;
          paint(targets[output], crop, from, to, placed.beat().millis(point));
        }
      }
    }
    return targets;
  }

  private static double bounded(double rrMillis) {
    return Double.isNaN(rrMillis) ? LONE_RR_MILLIS : Math.min(rrMillis, LONGEST_RR_MILLIS);
  }

  /** Fills a stretch that holds one mark, or none if its time is NaN. */
  private static void paint(float[] target, Crop crop, double from, double to, double markMillis) {
    for (int i = crop.clamped(from); i < crop.clamped(to); i++) {
      double z = Math.abs(i - crop.position(markMillis)) / TARGET_WIDTH;
      target[i] = z < 4 ? (float) StrictMath.exp(-z * z / 2) : 0;
    }
  }

  /** The gradient by the log odds of the cross-entropy, in which marks count tenfold. */
  float[][] gradient(float[][] logOdds) {
    float[][] gradient = new float[targets.length][LENGTH];
    for (int output = 0; output < targets.length; output++) {
      for (int i = 0; i < LENGTH; i++) {
        float target = targets[output][i];
        if (!Float.isNaN(target)) {
          // The limit keeps vanishing gradients out of the slow subnormal range.
          double p = CnnModel.sigmoid(Math.max(-20, logOdds[output][i]));
          gradient[output][i] = (float) (POSITIVE_WEIGHT * target * (p - 1) + (1 - target) * p);
        }
      }
    }
    return gradient;
  }
}
