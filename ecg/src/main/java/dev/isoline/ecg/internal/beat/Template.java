package dev.isoline.ecg.internal.beat;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.internal.auto.AutoParameters;
import dev.isoline.ecg.internal.beat.ShapeGroup.Member;
import dev.isoline.ecg.internal.engine.AveragingDelineator;
import dev.isoline.ecg.internal.engine.Delineator;
import dev.isoline.ecg.internal.engine.Estimate;
import dev.isoline.ecg.internal.stage.SampleBuffer;
import java.util.List;
import java.util.function.Function;

/**
 * A delineated average, less the marks that cannot be believed.
 *
 * @param status why the T marks are withheld, if they are
 */
record Template(Strip strip, Estimate estimate, Status status) {

  private static final double FLAT_T_MICROVOLTS = 25;

  /** A T wave must stand this many deviations above the noise left in the average. */
  private static final double T_OVER_NOISE = 3;

  /** The less sure its end is, the more clearly it must stand out: one deviation for so much ±. */
  private static final double SPREAD_MILLIS_PER_DEVIATION = 5;

  private static final double SURE_OF_P = 0.95;
  private static final double P_REPEATABILITY = 0.45;

  private static final double WAVE_MARGIN_MILLIS = 24;

  static Template of(
      Average average,
      List<float[][]> beats,
      boolean irregular,
      Delineator delineator,
      ParameterSet parameters) {
    Strip strip = average.strip();
    Estimate estimate =
        delineator instanceof AveragingDelineator averaging
            ? averaging.estimate(strip, parameters)
            : Estimate.of(delineator.delineate(strip, parameters));
    Marks marks = estimate.marks();
    if (isRipple(estimate, strip, beats, irregular)
        || estimate.prSpreadMillis() > parameters.get(AutoParameters.MAX_PR_SPREAD)
        || marks.prMillis() <= 0) {
      marks = marks.withoutP();
    }
    Status status = judgeT(average, marks, estimate.qtSpreadMillis());
    if (status == Status.OK
        && estimate.qtSpreadMillis() > parameters.get(AutoParameters.MAX_QT_SPREAD)) {
      status = Status.UNCERTAIN;
    }
    return new Template(
        strip, estimate.with(status == Status.OK ? marks : marks.withoutT()), status);
  }

  /**
   * Fibrillation leaves ripples in an average that look like a P wave. They do not repeat from beat
   * to beat, which decides where the rhythm is irregular or the engine is in doubt.
   */
  private static boolean isRipple(
      Estimate estimate, Strip strip, List<float[][]> beats, boolean irregular) {
    return (irregular || estimate.pBelief() < SURE_OF_P)
        && pFit(strip, estimate.marks()).repeatability(beats) < P_REPEATABILITY;
  }

  private static WaveFit pFit(Strip strip, Marks marks) {
    return new WaveFit(
        strip, marks.pOn() - WAVE_MARGIN_MILLIS, Math.min(marks.pOff(), marks.qrsOn()));
  }

  private static Status judgeT(Average average, Marks marks, double spreadMillis) {
    if (!(marks.qtMillis() > 0)) {
      return Status.FLAT_T;
    }
    double fromMillis = Math.min(marks.qrsOn() + marks.qtMillis() * 0.4, marks.tOff() - 100);
    double needed = spreadMillis / SPREAD_MILLIS_PER_DEVIATION;
    needed = needed > T_OVER_NOISE ? needed : T_OVER_NOISE;
    Status status = Status.FLAT_T;
    for (int lead = 0; lead < average.noisePowers().length; lead++) {
      double size = average.range(lead, fromMillis, marks.tOff() + WAVE_MARGIN_MILLIS);
      if (size >= FLAT_T_MICROVOLTS) {
        if (size >= needed * Math.sqrt(average.noisePowers()[lead])) {
          return Status.OK;
        }
        status = Status.NOISE;
      }
    }
    return status;
  }

  Template asNoise() {
    return new Template(strip, estimate.with(estimate.marks().withoutT()), Status.NOISE);
  }

  /** Gives each beat of the group these marks, moved as far as its own P and T have moved. */
  Function<Member, Marks> carrier(SampleBuffer signal) {
    Marks marks = estimate.marks();
    WaveFit p = pFit(strip, marks);
    WaveFit t =
        new WaveFit(
            strip, marks.tPeak() - 2 * WAVE_MARGIN_MILLIS, marks.tOff() + WAVE_MARGIN_MILLIS);
    return member -> {
      float[][] beat = member.cutFrom(signal);
      double qrs = (double) member.shift() * Strip.MILLIS_PER_SAMPLE;
      double pDelay = qrs + p.delayMillis(beat);
      double tDelay = qrs + t.delayMillis(beat);
      return new Marks(
          marks.pOn() + pDelay,
          marks.pPeak() + pDelay,
          Math.min(marks.pOff() + pDelay, marks.qrsOn() + qrs),
          marks.qrsOn() + qrs,
          marks.qrsOff() + qrs,
          marks.tPeak() + tDelay,
          marks.tOff() + tDelay);
    };
  }
}
