package dev.isoline.lab.detector;

import static dev.isoline.lab.detector.BeatTrack.samples;

import java.util.List;
import java.util.SplittableRandom;

/** An endless supply of short excerpts to train on, each changed and disturbed in its own way. */
final class TrainingExcerpts {

  private static final int LENGTH = samples(24_000);
  private static final int SHORTEST_RR = samples(260);

  private final List<List<BeatTrack>> dataSets;
  private final List<float[]> noises;
  private final SplittableRandom random;

  /**
   * Draws evenly from the data sets, so one that is listed twice is used twice as much.
   *
   * @param noises recorded noise, conditioned like the signal
   */
  TrainingExcerpts(List<List<BeatTrack>> dataSets, List<float[]> noises, SplittableRandom random) {
    this.dataSets = dataSets;
    this.noises = noises;
    this.random = random;
  }

  BeatTrack next() {
    List<BeatTrack> dataSet = dataSets.get(random.nextInt(dataSets.size()));
    BeatTrack scene = excerpt(dataSet.get(random.nextInt(dataSet.size())));
    if (scene.microvolts().length > 1 && chance(0.3)) {
      mix(scene.microvolts()[0], scene.microvolts()[1]);
    }
    var disturbed = new Disturbances(scene, random);
    sometimes(0.5, disturbed::changeGain);
    sometimes(0.1, disturbed::raiseTWaves);
    sometimes(0.06, disturbed::widenBeats);
    sometimes(0.04, disturbed::addAtrialFlutter);
    sometimes(0.08, disturbed::blockConduction);
    sometimes(0.08, disturbed::addPacingSpikes);
    sometimes(0.12, disturbed::stepGain);
    sometimes(0.1, disturbed::silence);
    sometimes(0.06, () -> disturbed.drown(noises));
    sometimes(0.5, () -> disturbed.addRecordedNoise(noises));
    sometimes(0.15, disturbed::addWhiteNoise);
    sometimes(0.08, disturbed::addHum);
    sometimes(0.1, disturbed::addElectrodePops);
    sometimes(0.06, disturbed::clip);
    sometimes(0.08, disturbed::dropLead);
    return disturbed.result();
  }

  private BeatTrack excerpt(BeatTrack track) {
    int[] beats = track.beats();
    int centre = pickBeat(beats);
    double speed = chance(0.4) ? 1 : Disturbances.logUniform(random, 0.7, chance(0.2) ? 2 : 1.35);
    int near = Math.min(centre + 4, beats.length - 1);
    if (near > centre) {
      double rr = (double) (beats[near] - beats[centre]) / (near - centre);
      speed = Math.min(speed, Math.max(1, rr / SHORTEST_RR));
    }
    int length = (int) Math.min(LENGTH, (track.length() - 1) / speed);
    int span = (int) Math.ceil(length * speed);
    int start =
        Math.max(0, Math.min(track.length() - 1 - span, beats[centre] - random.nextInt(span)));
    int leadCount = Math.min(track.microvolts().length, chance(0.35) ? 1 : 2 + random.nextInt(3));
    int[] leads = random.ints(0, track.microvolts().length).distinct().limit(leadCount).toArray();
    return track.excerpt(leads, start, length, speed);
  }

  /** Half of the time the earliest of several beats, since ectopic ones are rare and hard. */
  private int pickBeat(int[] beats) {
    int best = random.nextInt(beats.length);
    for (int tries = chance(0.5) ? 30 : 0; tries > 0; tries--) {
      int other = random.nextInt(beats.length);
      best = prematurity(beats, other) > prematurity(beats, best) ? other : best;
    }
    return best;
  }

  private static double prematurity(int[] beats, int beat) {
    return beat < 2
        ? 0
        : (beats[beat - 1] - beats[beat - 2]) / (beats[beat] - beats[beat - 1] + 1.0);
  }

  /** Turns two leads into two others in their plane. */
  private void mix(float[] first, float[] second) {
    double angle = random.nextDouble(2 * Math.PI);
    float cos = (float) StrictMath.cos(angle);
    float sin = (float) StrictMath.sin(angle);
    for (int i = 0; i < first.length; i++) {
      float turned = cos * first[i] + sin * second[i];
      second[i] = cos * second[i] - sin * first[i];
      first[i] = turned;
    }
  }

  private void sometimes(double probability, Runnable change) {
    if (chance(probability)) {
      change.run();
    }
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }
}
