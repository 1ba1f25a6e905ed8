package dev.isoline.schemas.mapping;

import static dev.isoline.schemas.mapping.Measurements.orNaN;
import static dev.isoline.schemas.mapping.Measurements.orNull;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.BeatEvent;
import dev.isoline.schemas.avro.BeatKind;
import dev.isoline.schemas.avro.BedLimits;
import dev.isoline.schemas.avro.Formula;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.WindowStatus;

/**
 * Beats, windows, alerts and limits. Reading throws {@link IllegalArgumentException} for a symbol
 * that this release does not know, and for limits that are out of bounds.
 */
public final class Events {

  private Events() {}

  public static BeatEvent toAvro(String bed, Beat beat) {
    Marks marks = beat.marks();
    return new BeatEvent(
        bed,
        beat.rMicros(),
        Strips.toAvro(marks),
        orNull(beat.rrMillis()),
        orNull(marks.prMillis()),
        orNull(marks.qrsMillis()),
        orNull(marks.qtMillis()),
        orNull(beat.qtcMillis()),
        BeatKind.valueOf(beat.kind().name()),
        orNull(beat.quality()),
        beat.engine(),
        beat.parameterVersion());
  }

  public static Beat fromAvro(BeatEvent event) {
    return new Beat(
        event.getRMicros(),
        Strips.fromAvro(event.getMarks()),
        orNaN(event.getRrMillis()),
        orNaN(event.getQtcMillis()),
        Beat.Kind.valueOf(event.getKind().name()),
        orNaN(event.getQuality()),
        event.getEngine(),
        event.getParameterVersion());
  }

  public static IntervalEvent toAvro(String bed, Window window) {
    return new IntervalEvent(
        bed,
        window.startMicros(),
        window.endMicros(),
        WindowStatus.valueOf(window.status().name()),
        orNull(window.heartRateBpm()),
        orNull(window.rrMillis()),
        orNull(window.prMillis()),
        orNull(window.qrsMillis()),
        orNull(window.qtMillis()),
        orNull(window.qtcMillis()),
        orNull(window.wideQrsQtcMillis()),
        orNull(window.prSpreadMillis()),
        orNull(window.qtSpreadMillis()),
        window.beats(),
        window.averaged() == null ? null : Strips.toAvro(window.averaged()),
        window.baseline() == null ? null : Strips.toAvro(window.baseline()),
        toAvro(window.limits()),
        window.engine(),
        window.parameterVersion(),
        null);
  }

  public static Window fromAvro(IntervalEvent event) {
    return new Window(
        event.getStartMicros(),
        event.getEndMicros(),
        Window.Status.valueOf(event.getStatus().name()),
        orNaN(event.getHeartRateBpm()),
        orNaN(event.getRrMillis()),
        orNaN(event.getPrMillis()),
        orNaN(event.getQrsMillis()),
        orNaN(event.getQtMillis()),
        orNaN(event.getQtcMillis()),
        orNaN(event.getWideQrsQtcMillis()),
        orNaN(event.getPrSpreadMillis()),
        orNaN(event.getQtSpreadMillis()),
        event.getBeats(),
        event.getAveraged() == null ? null : Strips.fromAvro(event.getAveraged()),
        event.getBaseline() == null ? null : Strips.fromAvro(event.getBaseline()),
        fromAvro(event.getLimits()),
        event.getEngine(),
        event.getParameterVersion());
  }

  /** The alert as made at a time of the wall clock. */
  public static AlertEvent toAvro(String bed, Alert alert, long madeMillis) {
    return new AlertEvent(
        new AlertId(bed, alert.kind(), alert.raisedMicros()).toString(),
        bed,
        AlertKind.valueOf(alert.kind().name()),
        AlertState.valueOf(alert.state().name()),
        alert.timeMicros(),
        alert.raisedMicros(),
        madeMillis,
        orNull(alert.value()),
        orNull(alert.limit()),
        alert.wideQrs(),
        alert.evidence() == null ? null : toAvro(bed, alert.evidence()),
        null,
        alert.parameterVersion(),
        null);
  }

  public static Alert fromAvro(AlertEvent event) {
    return new Alert(
        Alert.Kind.valueOf(event.getKind().name()),
        Alert.State.valueOf(event.getState().name()),
        event.getTimeMicros(),
        event.getRaisedMicros(),
        orNaN(event.getValueMillis()),
        orNaN(event.getLimitMillis()),
        event.getWideQrs(),
        event.getEvidence() == null ? null : fromAvro(event.getEvidence()),
        event.getParameterVersion());
  }

  public static BedLimits toAvro(Limits limits) {
    return new BedLimits(
        Formula.valueOf(limits.formula().name()),
        limits.qtcHighMillis(),
        limits.qtcRiseMillis(),
        limits.prLongMillis(),
        limits.sustainSeconds(),
        limits.cannotAnalyzeSeconds(),
        limits.noBeatsSeconds(),
        limits.noDataSeconds());
  }

  public static Limits fromAvro(BedLimits limits) {
    if (limits.getFormula() == Formula.UNKNOWN) {
      throw new IllegalArgumentException("the QTc formula is not one that this release knows");
    }
    return new Limits(
        QtcFormula.valueOf(limits.getFormula().name()),
        limits.getQtcHighMillis(),
        limits.getQtcRiseMillis(),
        limits.getPrLongMillis(),
        limits.getSustainSeconds(),
        limits.getCannotAnalyzeSeconds(),
        limits.getNoBeatsSeconds(),
        limits.getNoDataSeconds());
  }
}
