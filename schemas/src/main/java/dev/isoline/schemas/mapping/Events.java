package dev.isoline.schemas.mapping;

import static dev.isoline.schemas.mapping.Measurements.orNaN;
import static dev.isoline.schemas.mapping.Measurements.orNull;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.WideQrs;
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
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Beats, windows, alerts and limits. An event with a symbol that this release does not know is
 * still read: a kind or status keeps its name, and an unknown change leaves its alert open.
 */
public final class Events {

  private static final Pattern PLAIN_NAME = Pattern.compile("[a-z][a-z0-9_]{0,63}");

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
        symbol(event.getKind().name(), Beat.Kind.UNKNOWN),
        orNaN(event.getQuality()),
        event.getEngine(),
        event.getParameterVersion());
  }

  public static IntervalEvent toAvro(String bed, Window window) {
    var event = new IntervalEvent();
    event.setDevice("");
    event.setBed(bed);
    event.setStartMicros(window.startMicros());
    event.setEndMicros(window.endMicros());
    event.setStatus(symbol(window.statusName(), WindowStatus.UNKNOWN));
    event.setStatusName(window.statusName());
    for (Quantity quantity : Quantity.values()) {
      event.put(quantity.field(), orNull(window.value(quantity)));
    }
    event.setRhythm(window.rhythm().name());
    event.setBeats(window.beats());
    event.setAveraged(window.averaged() == null ? null : Strips.toAvro(window.averaged()));
    event.setBaseline(window.baseline() == null ? null : Strips.toAvro(window.baseline()));
    Corrections.set(window.tracking(), event);
    event.setLimits(toAvro(window.limits()));
    event.setEngine(window.engine());
    event.setParameterVersion(window.parameterVersion());
    return event;
  }

  public static Window fromAvro(IntervalEvent event) {
    // A QTc by a formula that cannot be named is not shown as if it were Fridericia's.
    boolean usable = event.getLimits().getFormula() != Formula.UNKNOWN;
    String status = usable ? statusName(event) : "unknown_formula";
    Window.Builder window =
        Window.builder(
            event.getStartMicros(), event.getEndMicros(), symbol(status, Window.Status.UNKNOWN));
    window.rhythm(Rhythm.named(name(event.getRhythm(), Rhythm.Kind.UNKNOWN)));
    for (Quantity quantity : Quantity.values()) {
      window.set(quantity, orNaN((Double) event.get(quantity.field())));
    }
    if (!usable) {
      window.set(Quantity.QTC, Double.NaN).set(Quantity.WIDE_QRS_QTC, Double.NaN);
    }
    return window
        .statusName(status)
        .beats(event.getBeats())
        .tracking(Corrections.tracking(event))
        .averaged(event.getAveraged() == null ? null : Strips.fromAvro(event.getAveraged()))
        .baseline(event.getBaseline() == null ? null : Strips.fromAvro(event.getBaseline()))
        .limits(usable ? fromAvro(event.getLimits()) : Limits.DEFAULT)
        .madeBy(event.getEngine(), event.getParameterVersion())
        .build();
  }

  /** The alert as made at a time of the wall clock. */
  public static AlertEvent toAvro(String bed, Alert alert, long madeMillis) {
    return AlertEvent.newBuilder()
        .setId(new AlertId(bed, alert.kind(), alert.raisedMicros()).toString())
        .setBed(bed)
        .setKind(symbol(alert.kindName(), AlertKind.UNKNOWN))
        .setKindName(alert.kindName())
        .setState(AlertState.valueOf(alert.state().name()))
        .setTimeMicros(alert.timeMicros())
        .setRaisedMicros(alert.raisedMicros())
        .setMadeMillis(madeMillis)
        .setValueMillis(orNull(alert.value()))
        .setLimitMillis(orNull(alert.limit()))
        .setWideQrs(alert.wideQrs())
        .setEvidence(alert.evidence() == null ? null : toAvro(bed, alert.evidence()))
        .setParameterVersion(alert.parameterVersion())
        .setSign(alert.sign() == null ? null : alert.sign().name())
        .setSignMicros(alert.sign() == null ? 0 : alert.sign().micros())
        .build();
  }

  public static Alert fromAvro(AlertEvent event) {
    String kind = kindName(event);
    return new Alert(
        symbol(kind, Alert.Kind.UNKNOWN),
        symbol(event.getState().name(), Alert.State.UPDATED),
        event.getTimeMicros(),
        event.getRaisedMicros(),
        orNaN(event.getValueMillis()),
        orNaN(event.getLimitMillis()),
        event.getWideQrs(),
        event.getEvidence() == null ? null : fromAvro(event.getEvidence()),
        event.getParameterVersion(),
        kind,
        event.getSign() == null
            ? null
            : new Alert.Sign(name(event.getSign(), Alert.Kind.UNKNOWN), event.getSignMicros()));
  }

  /** The kind in lower case, whichever release wrote it. */
  public static String kindName(AlertEvent event) {
    return name(event.getKindName(), event.getKind());
  }

  /** The status in lower case, whichever release wrote it. */
  public static String statusName(IntervalEvent event) {
    return name(event.getStatusName(), event.getStatus());
  }

  /** A name goes on into CSV cells and HL7 codes, so only a plain word is believed. */
  private static String name(@Nullable String given, Enum<?> symbol) {
    boolean plain = given != null && PLAIN_NAME.matcher(given).matches();
    return given != null && plain ? given : symbol.name().toLowerCase(Locale.ROOT);
  }

  private static <E extends Enum<E>> E symbol(String name, E otherwise) {
    return Arrays.stream(otherwise.getDeclaringClass().getEnumConstants())
        .filter(symbol -> symbol.name().equalsIgnoreCase(name))
        .findAny()
        .orElse(otherwise);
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
        limits.noDataSeconds(),
        limits.qtcCriticalMillis(),
        limits.criticalSeconds(),
        limits.ventricularSeconds(),
        limits.leadOffSeconds(),
        limits.wideQrs() == WideQrs.BOGOSSIAN);
  }

  /** Throws {@link IllegalArgumentException} for an unknown formula or a limit out of bounds. */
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
        limits.getNoDataSeconds(),
        limits.getQtcCriticalMillis(),
        limits.getCriticalSeconds(),
        limits.getVentricularSeconds(),
        limits.getLeadOffSeconds(),
        limits.getBogossian() ? WideQrs.BOGOSSIAN : WideQrs.EXCESS_WIDTH);
  }
}
