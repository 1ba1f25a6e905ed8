package dev.isoline.ecg.stage;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the values that several stages keep are written in their state. */
public final class StoredValues {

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
    out.writeString(limits.formula().name())
        .writeDouble(limits.qtcHighMillis())
        .writeDouble(limits.qtcRiseMillis())
        .writeDouble(limits.prLongMillis())
        .writeInt(limits.sustainSeconds())
        .writeInt(limits.cannotAnalyzeSeconds())
        .writeInt(limits.noBeatsSeconds())
        .writeInt(limits.noDataSeconds());
  }

  public static Limits readLimits(StateReader in) {
    return new Limits(
        QtcFormula.valueOf(in.readString()),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt());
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
  }

  public static Window readWindow(StateReader in) {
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
}
