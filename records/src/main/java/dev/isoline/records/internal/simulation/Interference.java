package dev.isoline.records.internal.simulation;

import java.util.SplittableRandom;

/** What one lead picks up besides the beats: wander, muscle noise, hum and f waves. */
public final class Interference {

  /** Root mean squares. */
  public record Levels(
      double wanderMicrovolts, double muscleMicrovolts, double humMicrovolts, double mainsHz) {}

  private static final double TURN = 2 * Math.PI;
  private static final double MUSCLE_CORNER_HZ = 60;

  private final double rateHz;
  private final double breathHz;
  private final SplittableRandom random;
  private final double driftHz;
  private final double fWaveHz;
  private final double fWaveMicrovolts;
  private final double phase;
  private final double muscleMemory;
  private double muscle;

  public Interference(double rateHz, double breathHz, SplittableRandom random) {
    this.rateHz = rateHz;
    this.breathHz = breathHz;
    this.random = random;
    this.driftHz = random.nextDouble(0.03, 0.11);
    this.fWaveHz = random.nextDouble(5.5, 7);
    this.fWaveMicrovolts = random.nextDouble(20, 45);
    this.phase = random.nextDouble(TURN);
    this.muscleMemory = Math.exp(-TURN * MUSCLE_CORNER_HZ / rateHz);
  }

  /** Adds to the next samples, of which the first has this index in the simulation. */
  public void add(double[] microvolts, long first, Levels levels, boolean fibrillating) {
    double fresh = Math.sqrt(1 - muscleMemory * muscleMemory);
    for (int i = 0; i < microvolts.length; i++) {
      double turns = TURN * (double) (first + i) / rateHz;
      double drift = Math.sin(driftHz * turns + 3 * phase);
      muscle = muscleMemory * muscle + fresh * random.nextGaussian();
      double sum = levels.wanderMicrovolts * (Math.sin(breathHz * turns + phase) + drift);
      // Muscles tense and relax, so their noise swells and fades.
      sum += levels.muscleMicrovolts * muscle * (0.97 + 0.35 * drift);
      if (levels.humMicrovolts > 0) {
        sum += levels.humMicrovolts * Math.sqrt(2) * Math.sin(levels.mainsHz * turns + phase);
      }
      if (fibrillating) {
        double angle = fWaveHz * turns + 2 * Math.sin(0.37 * turns + phase) + 5 * drift;
        double height = fWaveMicrovolts * (1 + 0.4 * Math.sin(0.83 * turns));
        sum += height * (Math.sin(angle) + 0.35 * Math.sin(2 * angle));
      }
      microvolts[i] += sum;
    }
  }
}
