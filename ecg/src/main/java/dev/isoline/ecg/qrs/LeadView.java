package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * One lead as the learned detector sees it: its energy in the QRS band, its running levels of QRS
 * and background, and the description of a candidate. Energies are means of squared microvolts.
 */
final class LeadView {

  /** A description uses the signal this far to either side of the candidate. */
  static final int REACH = 56;

  private static final int BAND_REACH = 5;
  private static final int CELL = 20;
  private static final int CENTRING = 6;
  private static final int FINE_STEPS = 24;
  private static final int COARSE_STEPS = 16;

  /** The energy of about two microvolts of noise, below which a lead counts as flat. */
  private static final float FLAT = 1;

  private final float[] microvolts;
  private final float[] band;
  private final float[] energy;
  private final Templates templates;
  private float background;
  private float highest;
  private float qrs;
  private float likeness;

  LeadView(float[] microvolts) {
    this(microvolts, new Templates());
  }

  LeadView(float[] microvolts, StateReader in) {
    this(microvolts, new Templates(in));
    background = in.readFloat();
    highest = in.readFloat();
    qrs = in.readFloat();
    likeness = in.readFloat();
  }

  private LeadView(float[] microvolts, Templates templates) {
    this.microvolts = microvolts;
    this.templates = templates;
    band = new float[microvolts.length];
    energy = new float[microvolts.length];
  }

  void save(StateWriter out) {
    templates.save(out);
    out.writeFloat(background).writeFloat(highest).writeFloat(qrs).writeFloat(likeness);
  }

  /** Curvature, which peaks near 18 Hz, and a little slope, for wide complexes. */
  void filter(int length) {
    float[] x = microvolts;
    for (int i = BAND_REACH; i < length - BAND_REACH; i++) {
      float curvature = x[i] - 0.5f * (x[i - BAND_REACH] + x[i + BAND_REACH]);
      float slope = x[i + 3] - x[i - 3];
      band[i] = curvature;
      energy[i] = curvature * curvature + 0.1f * slope * slope;
    }
  }

  /** Takes the background and the highest energy from a stretch, unless that is too short. */
  void measureLevels(int from, int to) {
    int cells = (to - from - 2 * BAND_REACH) / CELL;
    if (cells < 8) {
      background = Math.max(background, FLAT);
      highest = Math.max(highest, FLAT);
      return;
    }
    float[] levels = new float[cells];
    for (int cell = 0; cell < cells; cell++) {
      levels[cell] = energyAround(from + BAND_REACH + cell * CELL + CELL / 2);
    }
    Arrays.sort(levels);
    background = levels[cells / 3] + FLAT;
    highest = levels[cells - 1] + FLAT;
  }

  /** The mean energy over 80 ms. */
  float energyAround(int place) {
    float even = 0;
    float odd = 0;
    for (int i = place - CELL / 2; i < place + CELL / 2; i += 2) {
      even += energy[i];
      odd += energy[i + 1];
    }
    return (even + odd) / CELL;
  }

  private float signal() {
    return qrs > 0 ? Math.min(qrs, 4 * highest) : highest;
  }

  /** From 0 for a lead that is flat or all noise to 1 for a clean one. */
  float quality() {
    return signal() / (signal() + 20 * background);
  }

  /** Adds the energy in units of the background, so that a noisy lead counts for little. */
  void addEnergyTo(float[] sum, int length) {
    float weight = (0.1f + quality()) / (background + 0.005f * signal() + 10 * FLAT);
    for (int i = BAND_REACH; i < length - BAND_REACH; i++) {
      sum[i] += weight * energy[i];
    }
  }

  boolean isFlat(float energyHere) {
    return energyHere < FLAT / 4;
  }

  /** Whether so little energy cannot be a beat of the size that this lead has lately shown. */
  boolean isNegligible(float energyHere) {
    return energyHere < 0.008f * qrs;
  }

  void fit(int place) {
    templates.fit(band, place);
  }

  /** Whether the fitted candidate is the usual beat, on a quiet background. */
  boolean isPlainBeat(float energyHere) {
    return templates.isUsualBeat() && energyHere > 50 * background && energyHere > 0.3f * highest;
  }

  /** Describes the fitted candidate, whatever its sign and, but for one number, its gain. */
  float[] describe(int place, float energyHere, float secondsSinceBeat) {
    var features = new CandidateFeatures(BeatJudge.LEAD_FEATURES);
    int centre = place;
    for (int i = place - CENTRING; i <= place + CENTRING; i++) {
      centre = Math.abs(band[i]) > Math.abs(band[centre]) ? i : centre;
    }
    float sign = band[centre] < 0 ? -1 : 1;
    float fine = addSteps(features, centre, FINE_STEPS, 2, sign);
    float coarse = addSteps(features, centre, COARSE_STEPS, 6, sign);
    features.addRatio(fine / coarse * 2, 1.5f);
    features.addRatio(energyHere / (fine * fine), 2);
    features.addRatio(energyHere / 4000, 9);
    features.addRatio(energyHere / (8 * background), 7);
    features.addRatio(4 * energyHere / highest, 6);
    features.addWithin(centre - place, 2 * CENTRING);
    if (qrs > 0) {
      features.addRatio(energyHere / qrs, 6);
      features.addRatio(qrs / (8 * background), 7);
      features.add(2 * likeness);
      features.addWithin(Math.max(0, secondsSinceBeat - 1.5f), 4);
    } else {
      features.skip(4);
    }
    templates.describe(features);
    return features.toArray();
  }

  /** Adds the steps of the signal around a centre, in units of their size, which it returns. */
  private float addSteps(
      CandidateFeatures features, int centre, int steps, int stride, float sign) {
    int from = centre - steps * stride / 2;
    int to = from + steps * stride;
    float squares = 1;
    for (int i = from; i < to; i += stride) {
      float step = microvolts[i + stride] - microvolts[i];
      squares += step * step;
    }
    float size = (float) Math.sqrt(squares / steps);
    float scale = sign / size;
    for (int i = from; i < to; i += stride) {
      features.add(scale * (microvolts[i + stride] - microvolts[i]));
    }
    return size;
  }

  /** Takes the fitted candidate as a beat; after a pause the level follows it more quickly. */
  void learn(int place, float energyHere, boolean afterPause) {
    if (qrs == 0) {
      qrs = energyHere;
    } else {
      float ratio = (float) Math.sqrt(energyHere / qrs);
      float gain = afterPause ? ratio : 1 + (Math.min(ratio, 2) - 1) / 3;
      qrs *= gain;
    }
    likeness += (templates.likeness() - likeness) / 8;
    templates.learn(band, place);
  }
}
