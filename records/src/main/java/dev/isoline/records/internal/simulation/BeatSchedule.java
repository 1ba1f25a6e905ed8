package dev.isoline.records.internal.simulation;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import java.util.SplittableRandom;

/** Decides when each simulated beat comes and where its waves begin and end. */
public final class BeatSchedule {

  /** How far into the QRS the R mark lies. */
  static final double R_SHARE = 0.45;

  private static final double FIRST_R_MILLIS = 600;
  private static final double QT_MEMORY_MILLIS = 30_000;
  private static final double COUPLING_SHARE = 0.65;
  private static final double MIN_RR_MILLIS = 240;

  private final SplittableRandom random;
  private final double breathHz;
  private final double breathDepth;
  private final double pMillis;
  private final double tFallShare;
  private double meanRrMillis = 60_000.0 / 70;
  private double qtcMillis = 410;
  private double prMillis = 160;
  private double qrsMillis = 92;
  private double ectopicChance;
  private boolean fibrillating;
  private double latestRMillis = Double.NaN;
  private double rememberedRrMillis;
  private double slowDrift;
  private boolean afterEctopic;

  public BeatSchedule(SplittableRandom random) {
    this.random = random;
    this.breathHz = random.nextDouble(0.2, 0.3);
    this.breathDepth = random.nextDouble(0.015, 0.04);
    this.pMillis = random.nextDouble(92, 112);
    this.tFallShare = random.nextDouble(0.2, 0.24);
  }

  public double breathHz() {
    return breathHz;
  }

  public boolean isFibrillating() {
    return fibrillating;
  }

  public void heartRateBpm(double bpm) {
    meanRrMillis = 60_000 / bpm;
  }

  public void qtcMillis(double millis) {
    qtcMillis = millis;
  }

  public void prMillis(double millis) {
    prMillis = millis;
  }

  public void qrsMillis(double millis) {
    qrsMillis = millis;
  }

  public void ectopicChance(double chance) {
    ectopicChance = chance;
  }

  public void fibrillating(boolean present) {
    fibrillating = present;
  }

  /** The next beat, timed from the start of the simulation. */
  public Beat next() {
    if (Double.isNaN(latestRMillis)) {
      latestRMillis = FIRST_R_MILLIS;
      rememberedRrMillis = meanRrMillis;
      return beat(Double.NaN, false);
    }
    boolean ectopic = random.nextDouble() < ectopicChance && !afterEctopic;
    double share = ectopic ? COUPLING_SHARE : afterEctopic ? 2 - COUPLING_SHARE : 1;
    double rrMillis = Math.max(MIN_RR_MILLIS, share * underlyingRrMillis());
    afterEctopic = ectopic;
    latestRMillis += rrMillis;
    rememberedRrMillis += (rrMillis - rememberedRrMillis) * meanRrMillis / QT_MEMORY_MILLIS;
    return beat(rrMillis, ectopic);
  }

  private double underlyingRrMillis() {
    if (fibrillating) {
      double skewed = Math.exp(0.2 * random.nextGaussian() - 0.02);
      return meanRrMillis * Math.max(0.62, Math.min(1.8, skewed));
    }
    slowDrift = 0.95 * slowDrift + 0.005 * random.nextGaussian();
    double breath = Math.sin(2 * Math.PI * breathHz * latestRMillis / 1000);
    return meanRrMillis * (1 + breathDepth * breath + slowDrift);
  }

  private Beat beat(double rrMillis, boolean ectopic) {
    double qrs = ectopic ? Math.max(150, qrsMillis * 1.2) : qrsMillis;
    double qt = qtcMillis * Math.cbrt(rememberedRrMillis / 1000) + (ectopic ? 30 : 0);
    qt = Math.max(qt, qrs + 100);
    double qrsOn = -R_SHARE * qrs;
    double pOn = qrsOn - prMillis;
    double p = Math.min(pMillis, prMillis - 20);
    double tOff = qrsOn + qt;
    double tFall = Math.min(tFallShare * qt, (qt - qrs) / 2);
    Marks marks = new Marks(pOn, pOn + p / 2, pOn + p, qrsOn, qrsOn + qrs, tOff - tFall, tOff);
    return new Beat(
        Math.round(latestRMillis * 1000),
        ectopic || fibrillating ? marks.withoutP() : marks,
        rrMillis,
        QtcFormula.FRIDERICIA.correct(qt, rememberedRrMillis),
        ectopic ? Beat.Kind.ECTOPIC : Beat.Kind.NORMAL,
        1,
        "simulator",
        0);
  }
}
