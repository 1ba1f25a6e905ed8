package dev.isoline.ecg.stage;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Tracking;
import dev.isoline.ecg.WideQrs;
import dev.isoline.ecg.Window;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the values that several stages keep are written in their state. */
public final class StoredValues {

  /** Limits say their own version, since several stores hold them. Version 1 has no such mark. */
  private static final String LIMITS_VERSION = "2";

  private StoredValues() {}

  public static <T> void writeOptional(
      StateWriter out, @Nullable T value, BiConsumer<T, StateWriter> writer) {
    out.writeBoolean(value != null);
    if (value != null) {
      writer.accept(value, out);
    }
  }

  public static <T> @Nullable T readOptional(StateReader in, Function<StateReader, T> reader) {
    return in.readBoolean() ? reader.apply(in) : null;
  }

  public static void writeLimits(Limits limits, StateWriter out) {
    out.writeString(LIMITS_VERSION)
        .writeString(limits.formula().name())
        .writeDouble(limits.qtcHighMillis())
        .writeDouble(limits.qtcRiseMillis())
        .writeDouble(limits.prLongMillis())
        .writeInt(limits.sustainSeconds())
        .writeInt(limits.cannotAnalyzeSeconds())
        .writeInt(limits.noBeatsSeconds())
        .writeInt(limits.noDataSeconds())
        .writeDouble(limits.qtcCriticalMillis())
        .writeInt(limits.criticalSeconds())
        .writeInt(limits.ventricularSeconds())
        .writeInt(limits.leadOffSeconds())
        .writeString(limits.wideQrs().name());
  }

  public static Limits readLimits(StateReader in) {
    String first = in.readString();
    if (first.equals(LIMITS_VERSION)) {
      return new Limits(
          QtcFormula.valueOf(in.readString()),
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          in.readInt(),
          in.readInt(),
          in.readInt(),
          in.readInt(),
          in.readDouble(),
          in.readInt(),
          in.readInt(),
          in.readInt(),
          WideQrs.valueOf(in.readString()));
    }
    return new Limits(
        QtcFormula.valueOf(first),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt());
  }

  public static void writeSign(Alert.Sign sign, StateWriter out) {
    out.writeString(sign.name()).writeLong(sign.micros());
  }

  public static Alert.Sign readSign(StateReader in) {
    return new Alert.Sign(in.readString(), in.readLong());
  }

  public static void writeStrip(Strip strip, StateWriter out) {
    out.writeInt(strip.microvolts().length);
    Arrays.stream(strip.microvolts()).forEach(out::writeFloats);
    out.writeDouble(strip.rrBeforeMillis())
        .writeDouble(strip.rrAfterMillis())
        .writeInt(strip.beats());
  }

  public static Strip readStrip(StateReader in) {
    float[][] microvolts = new float[in.readInt()][];
    Arrays.setAll(microvolts, lead -> in.readFloats());
    return new Strip(microvolts, in.readDouble(), in.readDouble(), in.readInt());
  }

  public static void writeAveraged(AveragedBeat beat, StateWriter out) {
    writeStrip(beat.strip(), out.writeStrings(beat.leads()));
    out.writeDoubles(beat.marks().toArray());
  }

  public static AveragedBeat readAveraged(StateReader in) {
    return new AveragedBeat(in.readStrings(), readStrip(in), Marks.of(in.readDoubles()));
  }

  public static void writeBaseline(Baseline baseline, StateWriter out) {
    out.writeLong(baseline.micros()).writeDouble(baseline.qtcMillis());
    writeAveraged(baseline.beat(), out);
  }

  public static Baseline readBaseline(StateReader in) {
    return new Baseline(in.readLong(), in.readDouble(), readAveraged(in));
  }

  /** Writes a window without its baseline, which the alert stage keeps once. */
  public static void writeWindow(Window window, StateWriter out) {
    out.writeLong(window.startMicros())
        .writeLong(window.endMicros())
        .writeString(window.status().name())
        .writeDouble(window.heartRateBpm())
        .writeDouble(window.rrMillis())
        .writeDouble(window.prMillis())
        .writeDouble(window.qrsMillis())
        .writeDouble(window.qtMillis())
        .writeDouble(window.qtcMillis())
        .writeDouble(window.wideQrsQtcMillis())
        .writeDouble(window.prSpreadMillis())
        .writeDouble(window.qtSpreadMillis())
        .writeInt(window.beats());
    writeOptional(out, window.averaged(), StoredValues::writeAveraged);
    writeLimits(window.limits(), out);
    out.writeString(window.engine()).writeLong(window.parameterVersion());
    Rhythm rhythm = window.rhythm();
    out.writeString(rhythm.name())
        .writeDouble(rhythm.ventricularBeats())
        .writeDouble(rhythm.atrialBeats())
        .writeDouble(rhythm.couplets())
        .writeDouble(rhythm.runs())
        .writeDouble(rhythm.pauses())
        .writeDouble(rhythm.alternansMillis())
        .writeDouble(rhythm.alternansMicrovolts())
        .writeDouble(rhythm.qtAfterPauseMillis());
    writeTracking(window.tracking(), out);
  }

  public static Window readWindow(StateReader in) {
    Window window = readFirstVersion(in);
    if (in.version() == 1) {
      return window;
    }
    var rhythm =
        new Rhythm(
            in.readString(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble());
    return window.toBuilder().rhythm(rhythm).tracking(readTracking(in)).build();
  }

  /** The part of a window that every version stores. */
  private static Window readFirstVersion(StateReader in) {
    return new Window(
        in.readLong(),
        in.readLong(),
        Window.Status.valueOf(in.readString()),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        readOptional(in, StoredValues::readAveraged),
        null,
        readLimits(in),
        in.readString(),
        in.readLong());
  }

  private static void writeTracking(Tracking tracking, StateWriter out) {
    out.writeStrings(tracking.leads()).writeBoolean(tracking.leadsChanged());
    writeOptional(out, tracking.qtLead(), (lead, state) -> state.writeString(lead));
    writeOptional(
        out,
        tracking.correction(),
        (correction, state) ->
            state
                .writeString(correction.id())
                .writeString(correction.actor())
                .writeLong(correction.atMillis())
                .writeDouble(correction.qtChangeMillis())
                .writeBoolean(correction.noTEnd())
                .writeBoolean(correction.holds()));
  }

  private static Tracking readTracking(StateReader in) {
    return new Tracking(
        in.readStrings(),
        in.readBoolean(),
        readOptional(in, StateReader::readString),
        readOptional(
            in,
            state ->
                new AppliedCorrection(
                    state.readString(),
                    state.readString(),
                    state.readLong(),
                    state.readDouble(),
                    state.readBoolean(),
                    state.readBoolean())));
  }
}
