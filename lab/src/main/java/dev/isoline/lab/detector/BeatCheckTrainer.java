package dev.isoline.lab.detector;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.qrs.BeatCheck;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.training.Trainer;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Trains the learned detector's check on MIT-BIH, QTDB and LUDB, with noise from the first half of
 * each noise record. Every round draws new scenes, runs the detector on them with the check as it
 * stands, and learns from the questions that it was asked.
 */
public final class BeatCheckTrainer implements Trainer {

  private static final int ROUNDS = 300;
  private static final int SCENES_A_ROUND = 400;
  private static final double FIRST_RATE = 0.004;
  private static final int FEWEST_BEATS = 4;

  @Override
  public Map<String, byte[]> train(TrainingData data, long seed, Consumer<String> progress) {
    List<BeatTrack> mitdb = tracks(data, "mitdb");
    List<BeatTrack> qtdb = tracks(data, "qtdb");
    List<BeatTrack> ludb = tracks(data, "ludb");
    List<float[]> noises = new ArrayList<>();
    for (String name : List.of("em", "em", "em", "ma", "ma", "bw")) {
      for (float[] channel :
          Conditioned.of(Recording.open(data.folder("nstdb").resolve(name))).microvolts()) {
        noises.add(withUnitPower(Arrays.copyOf(channel, channel.length / 2)));
      }
    }
    var random = new SplittableRandom(seed);
    var scenes =
        new TrainingExcerpts(
            List.of(mitdb, mitdb, mitdb, qtdb, qtdb, ludb), noises, random.split());
    return Map.of(BeatCheck.FILE_NAME, fit(scenes, ROUNDS, random, progress).toBytes());
  }

  static BeatCheck fit(
      TrainingExcerpts scenes, int rounds, SplittableRandom random, Consumer<String> progress) {
    var learner = new BeatCheckLearner(random);
    for (int round = 0; round < rounds; round++) {
      var lessons = new LabelledCandidates();
      BeatCheck pupil = round == 0 ? null : learner.check();
      for (int scene = 0; scene < SCENES_A_ROUND; scene++) {
        lessons.gather(scenes.next(), pupil);
      }
      float rate = (float) (FIRST_RATE * (rounds - round) / rounds);
      double shapeLoss = learner.learnShapes(lessons.shapes, 2, rate);
      double rhythmLoss = learner.learnRhythms(lessons.rhythms, 2, rate);
      if ((round + 1) % 10 == 0) {
        progress.accept(
            String.format(
                Locale.ROOT,
                "beat check: round %d of %d, loss %.4f by shape, %.4f by rhythm",
                round + 1,
                rounds,
                shapeLoss,
                rhythmLoss));
      }
    }
    return learner.check();
  }

  static List<BeatTrack> tracks(TrainingData data, String dataSet) {
    List<BeatTrack> tracks =
        data.records(dataSet).stream()
            .map(BeatTrack::of)
            .filter(track -> track.beats().length >= FEWEST_BEATS)
            .toList();
    if (tracks.isEmpty()) {
      throw new BadInputException(
          "the data set " + dataSet + " has no annotated beats to learn from");
    }
    return tracks;
  }

  /** Scales noise so that its mean variance within one second is 1. */
  static float[] withUnitPower(float[] noise) {
    int seconds = noise.length / Strip.RATE_HZ;
    double power = 0;
    for (int second = 0; second < seconds; second++) {
      double sum = 0;
      double squares = 0;
      for (int i = second * Strip.RATE_HZ; i < (second + 1) * Strip.RATE_HZ; i++) {
        sum += noise[i];
        squares += (double) noise[i] * noise[i];
      }
      power += (squares - sum * sum / Strip.RATE_HZ) / Strip.RATE_HZ / seconds;
    }
    float gain = (float) (1 / Math.sqrt(power));
    for (int i = 0; i < noise.length; i++) {
      noise[i] *= gain;
    }
    return noise;
  }
}
