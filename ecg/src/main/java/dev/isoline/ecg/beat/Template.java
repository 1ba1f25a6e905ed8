package dev.isoline.ecg.beat;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.engine.AveragingDelineator;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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

  /** Rough beats whose T stands out less than this are believed only if their QT repeats. */
  private static final double CLEAR_T_OVER_NOISE = 30;

  private static final double JUMP_MILLIS = 10;

  /**
   * A swaying electrode repeats too, but roughly, and its average is no beat that the engine knows.
   */
  private static final double CLEAN_LIKENESS = 0.93;

  private static final double DOUBTFUL_SPREAD_MILLIS = 60;

  /** Beats that repeat less well than this are believed only in a second window. */
  private static final double ROUGH_LIKENESS = 0.85;

  private static final double SURE_OF_P = 0.95;
  private static final double P_REPEATABILITY = 0.45;

  private static final double WAVE_MARGIN_MILLIS = 24;

  /**
   * The beats that an average was made of, and what their window says of them.
   *
   * @param earlier the average of the window before, if it leads up to this one
   */
  record Source(
      SampleBuffer signal,
      List<Member> members,
      boolean irregular,
      double likeness,
      @Nullable Strip earlier) {}

  static Template of(
      Average average, Source source, Delineator delineator, ParameterSet parameters) {
    Strip strip = average.strip();
    Estimate estimate = delineator.estimate(strip, parameters);
    Marks marks = estimate.marks();
    if (isRipple(estimate, strip, source)
        || estimate.prSpreadMillis() > parameters.get(AutoParameters.MAX_PR_SPREAD)
        || marks.prMillis() <= 0) {
      marks = marks.withoutP();
    }
    Status status = judgeT(average, estimate, source, delineator, parameters);
    return new Template(
        strip, estimate.with(status == Status.OK ? marks : marks.withoutT()), status);
  }

  /**
   * Fibrillation leaves ripples in an average that look like a P wave. They do not repeat from beat
   * to beat, which decides where the rhythm is irregular or the engine is in doubt.
   */
  private static boolean isRipple(Estimate estimate, Strip strip, Source source) {
    return (source.irregular() || estimate.pBelief() < SURE_OF_P)
        && pFit(strip, estimate.marks()).repeatability(source.signal(), source.members())
            < P_REPEATABILITY;
  }

  private static WaveFit pFit(Strip strip, Marks marks) {
    return new WaveFit(
        strip, marks.pOn() - WAVE_MARGIN_MILLIS, Math.min(marks.pOff(), marks.qrsOn()));
  }

  private static Status judgeT(
      Average average,
      Estimate estimate,
      Source source,
      Delineator delineator,
      ParameterSet parameters) {
    double spreadMillis = estimate.qtSpreadMillis();
    if (source.likeness() < CLEAN_LIKENESS && spreadMillis > DOUBTFUL_SPREAD_MILLIS) {
      return Status.NOISE;
    }
    if (source.likeness() < ROUGH_LIKENESS && source.earlier() == null) {
      return Status.NOISE;
    }
    double clarity = tOverNoise(average, estimate.marks());
    if (Double.isNaN(clarity)) {
      return Status.FLAT_T;
    }
    if (clarity < T_OVER_NOISE || clarity < spreadMillis / SPREAD_MILLIS_PER_DEVIATION) {
      return Status.NOISE;
    }
    if (spreadMillis > parameters.get(AutoParameters.MAX_QT_SPREAD)) {
      return Status.UNCERTAIN;
    }
    if (source.likeness() < CLEAN_LIKENESS
        && clarity < CLEAR_T_OVER_NOISE
        && source.earlier() != null
        && delineator instanceof AveragingDelineator) {
      // Measured again, which spares storing it and holds across a change of parameters.
      double earlierMillis = delineator.delineate(source.earlier(), parameters).qtMillis();
      if (Math.abs(estimate.marks().qtMillis() - earlierMillis) > JUMP_MILLIS) {
        return Status.NOISE;
      }
    }
    return Status.OK;
  }

  /** The T wave's size in deviations of the noise, in the best lead; NaN if it is flat in all. */
  private static double tOverNoise(Average average, Marks marks) {
    double fromMillis = Math.min(marks.qrsOn() + marks.qtMillis() * 0.4, marks.tOff() - 100);
    // With no T wave to find, an engine settles for the next beat's P.
    double rrMillis = average.strip().rrAfterMillis();
    DoublePredicate inNextP =
        millis -> millis - rrMillis > marks.pOn() && millis - rrMillis < marks.pOff();
    double best = Double.NaN;
    for (int lead = 0; lead < average.noisePowers().length && marks.qtMillis() > 0; lead++) {
      double size = average.range(lead, fromMillis, marks.tOff() + WAVE_MARGIN_MILLIS, inNextP);
      double ratio = size / Math.sqrt(average.noisePowers()[lead]);
      if (size >= FLAT_T_MICROVOLTS && !(ratio <= best)) {
        best = ratio;
      }
    }
    return best;
  }

  /** Withholds a T end that is not seen before the next beat begins. */
  Template endingBy(double clearMillis) {
    Marks marks = estimate.marks();
    return marks.tOff() > clearMillis
        ? new Template(strip, estimate.with(marks.withoutT()), Status.UNCERTAIN)
        : this;
  }

  /** Gives each beat of the group these marks, moved as far as its own P and T have moved. */
  Function<Member, Marks> carrier(SampleBuffer signal) {
    Marks marks = estimate.marks();
    WaveFit p = pFit(strip, marks);
    WaveFit t =
        new WaveFit(
            strip, marks.tPeak() - 2 * WAVE_MARGIN_MILLIS, marks.tOff() + WAVE_MARGIN_MILLIS);
    return member -> {
      double qrs = (double) member.shift() * Strip.MILLIS_PER_SAMPLE;
      double pDelay = qrs + p.delayMillis(signal, member);
      double tDelay = qrs + t.delayMillis(signal, member);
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
