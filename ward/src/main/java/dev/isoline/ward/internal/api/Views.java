package dev.isoline.ward.internal.api;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.QtcRise;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.DoseReview;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.Patient;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Beds and windows in the shapes of the API's schemas of the same names. */
final class Views {
  private Views() {}

  record BedSummary(
      String id,
      String label,
      String unit,
      String stay,
      @Nullable Patient patient,
      boolean vacant,
      Limits limits,
      @Nullable Measurement latest,
      @Nullable LastQtc lastQtc,
      boolean outdated,
      float[] recentQtcMillis,
      @Nullable DoseReview dose) {

    static BedSummary of(BedStatus bed) {
      Measured latest = bed.latest();
      Measured withQt = bed.latestWithQt();
      return new BedSummary(
          bed.id(),
          bed.label(),
          bed.unit(),
          bed.stay(),
          bed.patient(),
          bed.vacant(),
          bed.limits(),
          latest == null ? null : Measurement.of(latest),
          withQt == null
              ? null
              : new LastQtc((float) withQt.window().qtcMillis(), withQt.arrivedAt()),
          bed.outdated(),
          bed.recentQtcMillis(),
          bed.dose());
    }
  }

  record LastQtc(float millis, long arrivedAt) {}

  record Measurement(
      long arrivedAt,
      String status,
      @JsonAnyGetter Map<String, Float> quantities,
      float baselineQtcMillis,
      float qtcRiseMillis,
      QtcFormula formula,
      String rhythm,
      List<String> leads,
      @Nullable String qtLead,
      @Nullable Corrected correction,
      String engine,
      long parameterVersion) {

    static Measurement of(Measured measured) {
      Window window = measured.window();
      Baseline baseline = window.baseline();
      AppliedCorrection correction = window.tracking().correction();
      return new Measurement(
          measured.arrivedAt(),
          window.statusName(),
          Arrays.stream(Quantity.values())
              .collect(Collectors.toMap(Quantity::field, each -> (float) window.value(each))),
          baseline == null ? Float.NaN : (float) baseline.qtcMillis(),
          (float) QtcRise.of(window, baseline).millis(),
          window.limits().formula(),
          window.rhythm().name(),
          window.leads(),
          window.tracking().qtLead(),
          correction == null ? null : Corrected.of(correction),
          window.engine(),
          window.parameterVersion());
    }
  }

  /** The schema {@code Correction}. */
  record Corrected(
      String id, String user, long at, float qtChangeMillis, boolean noTEnd, boolean holds) {
    static Corrected of(AppliedCorrection c) {
      return new Corrected(
          c.id(), c.actor(), c.atMillis(), (float) c.qtChangeMillis(), c.noTEnd(), c.holds());
    }
  }

  record MarkedBeat(double rMillis, Beat.Kind kind, Marks marks) {
    static MarkedBeat of(Beat beat) {
      return new MarkedBeat(beat.rMicros() / 1000.0, beat.kind(), beat.marks());
    }
  }

  record Evidence(
      String id, Measurement measurement, @Nullable Shape beat, @Nullable Shape baselineBeat) {

    static Evidence of(String id, Measured measured) {
      AveragedBeat averaged = measured.window().averaged();
      Baseline baseline = measured.window().baseline();
      return new Evidence(
          id,
          Measurement.of(measured),
          averaged == null ? null : Shape.of(averaged),
          baseline == null ? null : Shape.of(baseline.beat()));
    }
  }

  /** The schema {@code AveragedBeat}. */
  record Shape(
      List<String> leads,
      double firstMillis,
      int stepMillis,
      float[][] microvolts,
      Marks marks,
      int beats) {

    static Shape of(AveragedBeat beat) {
      return new Shape(
          beat.leads(),
          Strip.millisAt(0),
          Strip.MILLIS_PER_SAMPLE,
          beat.strip().microvolts(),
          beat.marks(),
          beat.strip().beats());
    }
  }
}
