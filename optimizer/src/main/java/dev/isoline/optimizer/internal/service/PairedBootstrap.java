package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.stage.Statistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * Decides between champion and challenger, by a paired bootstrap over the test patients.
 *
 * <p>Whoever asks the same patients often enough gets a lucky answer. So look number k may be wrong
 * with a chance of only 0.05 / (k (k + 1)), which adds up to 0.05 over all the looks there will
 * ever be.
 */
final class PairedBootstrap {

  static final int FEWEST_PATIENTS = 8;

  private static final double RISK = 0.05;
  private static final int RESAMPLES = 2000;

  /** A gain smaller than both of these is not worth a change of what a ward sees. */
  private static final double WORTHWHILE_SHARE = 0.02;

  private static final double WORTHWHILE_MILLIS = 0.25;

  /** A group whose error grows by more than both of these is much worse. */
  private static final double HARM_SHARE = 0.1;

  private static final double HARM_MILLIS = 2;

  private PairedBootstrap() {}

  /** Judges at least {@link #FEWEST_PATIENTS} patients. The first look is number 1. */
  static Judgement judge(List<PatientScore> patients, int look) {
    double champion = mean(patients, PatientScore::championMillis);
    double challenger = mean(patients, PatientScore::challengerMillis);
    double gain = champion - challenger;
    double leastGain = gain - multiple(patients.size(), look) * standardError(patients);
    Optional<String> objection;
    if (gain <= 0) {
      objection = Optional.of("no better");
    } else if (leastGain <= 0) {
      objection = Optional.of("better by no more than chance at look " + look);
    } else if (gain < Math.max(WORTHWHILE_MILLIS, WORTHWHILE_SHARE * champion)) {
      objection = Optional.of("too little better to be worth a change");
    } else {
      objection = harmedGroup(patients).map(group -> "much worse for patients " + group);
    }
    String reason =
        String.format(
            Locale.ROOT,
            "Error %.1f ms against %.1f ms on %d patients not tuned on: %s.",
            challenger,
            champion,
            patients.size(),
            objection.orElse("better by more than chance"));
    return new Judgement(
        objection.isEmpty(), reason, champion, challenger, leastGain, patients.size());
  }

  private static double standardError(List<PatientScore> patients) {
    SplittableRandom random = new SplittableRandom(1);
    double[] gains = patients.stream().mapToDouble(PatientScore::gainMillis).toArray();
    double[] means = new double[RESAMPLES];
    for (int resample = 0; resample < RESAMPLES; resample++) {
      for (int draw = 0; draw < gains.length; draw++) {
        means[resample] += gains[random.nextInt(gains.length)] / gains.length;
      }
    }
    // A bootstrap understates the spread of a small sample by this factor.
    return Statistics.deviation(means) * Math.sqrt(gains.length / (gains.length - 1.0));
  }

  /**
   * How many standard errors chance may reach. The risks of late looks are too small to read off
   * the resamples, so this solves (1 + t²/ν)^(-ν/2) / 2 = risk, a bound on Student's tail.
   */
  private static double multiple(int patients, int look) {
    double freedom = patients - 1;
    double risk = RISK / (look * (look + 1.0));
    return Math.sqrt(freedom * (Math.pow(2 * risk, -2 / freedom) - 1));
  }

  private static Optional<String> harmedGroup(List<PatientScore> patients) {
    return patients.stream()
        .flatMap(patient -> patient.groups().stream())
        .distinct()
        .filter(
            group ->
                isHarmed(
                    patients.stream().filter(patient -> patient.groups().contains(group)).toList()))
        .findFirst();
  }

  /** One patient is not a group. */
  private static boolean isHarmed(List<PatientScore> group) {
    return group.size() > 1
        && -mean(group, PatientScore::gainMillis)
            > Math.max(HARM_MILLIS, HARM_SHARE * mean(group, PatientScore::championMillis));
  }

  private static double mean(List<PatientScore> patients, ToDoubleFunction<PatientScore> figure) {
    return Statistics.mean(patients.stream().mapToDouble(figure).toArray());
  }
}
