package dev.isoline.records;

import static dev.isoline.records.Fixtures.write;

import dev.isoline.records.files.Signal;
import dev.isoline.records.files.WfdbWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The forms of WFDB, EDF and BDF. */
final class BinaryForms {

  private BinaryForms() {}

  static Stream<Form> all() {
    return Stream.of(sampleFormats(), wfdbLayouts(), edf()).flatMap(Function.identity());
  }

  private static Stream<Form> sampleFormats() {
    return IntStream.of(8, 16, 24, 32, 61, 80, 160, 212, 310, 311)
        .mapToObj(
            format -> {
              int gain = format == 8 || format == 80 ? 64 : 200;
              return Form.of("WFDB format " + format, (s, dir) -> inFormat(s, dir, format, gain))
                  .inStepsOf(1000.0 / gain);
            });
  }

  private static Path inFormat(Signal signal, Path dir, int format, int gain) {
    int[] values = frames(signal, gain, 0);
    int[] stored = values.clone();
    if (format == 8) {
      Arrays.setAll(stored, i -> i < 2 ? 0 : values[i] - values[i - 2]);
    }
    write(dir.resolve("r.dat"), WfdbBytes.pack(format, stored));
    String line = "r.dat " + format + " " + gain + " 12 0 %s 0 0 %s\n";
    return write(
        dir.resolve("r.hea"),
        "r 2 360 "
            + signal.length()
            + "\n"
            + line.formatted(values[0], "MLII")
            + line.formatted(values[1], "V5"));
  }

  private static Stream<Form> wfdbLayouts() {
    return Stream.of(
        Form.of(
            "WFDB from our writer",
            (s, dir) -> WfdbWriter.write(dir.resolve("a b"), s.chunks(999))),
        wfdb(
            "byte offset",
            "r 2 360\nr.dat 16+24 200\nr.dat 16+24 200\n",
            s -> late(frames(s, 200, 0), 12)),
        wfdb(
            "gain 0 and ADC zero",
            "r 2 360\nr.dat 16 0 11 1024\nr.dat 16 0 11 1024\n",
            s -> frames(s, 200, 1024)),
        wfdb(
            "baseline and uV",
            "r 2 360\nr.dat 16 .2(-7)/uV 12 99\nr.dat 16 2e5(-7)/V\n",
            s -> frames(s, 200, -7)),
        wfdb(
            "comments, CRLF, tabs, counter rate and date",
            "# first\r\n\r\nr\t2 360/180(3) 0 8:5:4 1/2/1990\r\n  # x\r\nr.dat 16\r\n\r\nr.dat\t16\r\n#y",
            s -> frames(s, 200, 0)),
        wfdb("two samples a frame", "r 1 180\nr.dat 16x2 200\n", s -> frames(s, 200, 0)).oneLead(),
        wfdb("skew", "r 1 360\nr.dat 16:5 200\n", s -> late(frames(s, 200, 0), 5)).oneLead(),
        Form.of(
            "WFDB in two files, upper case",
            (s, dir) -> {
              write(dir.resolve("A.DAT"), WfdbBytes.pack(212, frames(s.withLeads(0), 200, 0)));
              write(dir.resolve("B.DAT"), WfdbBytes.pack(61, frames(s.withLeads(1), 400, 0)));
              write(dir.resolve("R.HEA"), "r 2 360\na.dat 212 200\nb.dat 61 400\n");
              return dir.resolve("R");
            }),
        Form.of("WFDB in fixed segments", (s, dir) -> segmented(s, dir, false)),
        Form.of("WFDB in variable segments", (s, dir) -> segmented(s, dir, true)));
  }

  private static Path segmented(Signal signal, Path dir, boolean variable) {
    int rest = signal.length() - 1001;
    WfdbWriter.write(dir.resolve("one"), signal.slice(0, 1001).chunks(500));
    Signal second = signal.slice(1001, signal.length());
    WfdbWriter.write(dir.resolve("two"), (variable ? second.withLeads(1, 0) : second).chunks(500));
    write(
        dir.resolve("layout.hea"),
        "layout 2 360 0\n~ 0 9/mV 8 0 0 0 0 MLII\n~ 0 9/mV 8 0 0 0 0 V5\n");
    String first = variable ? "r/3 2 360\nlayout 0\n" : "r/2 2 360 " + signal.length() + "\n";
    return write(dir.resolve("r.hea"), first + "one 1001\ntwo " + rest + "\n");
  }

  private static Form wfdb(String name, String header, Function<Signal, int[]> values) {
    return Form.of(
        "WFDB with " + name,
        (signal, dir) -> {
          write(dir.resolve("r.dat"), WfdbBytes.pack(16, values.apply(signal)));
          return write(dir.resolve("r.hea"), header);
        });
  }

  private static int[] frames(Signal signal, int gain, int baseline) {
    int leads = signal.leads().size();
    return IntStream.range(0, leads * signal.length())
        .map(
            i ->
                (int) Math.round(signal.microvolts()[i % leads][i / leads] * gain / 1000)
                    + baseline)
        .toArray();
  }

  private static int[] late(int[] values, int by) {
    return IntStream.concat(IntStream.range(0, by), Arrays.stream(values)).toArray();
  }

  private static Stream<Form> edf() {
    return Stream.of(
        edf("EDF in uV", "r.edf", s -> leads(new EdfBytes(false), s, "uV", -8000, 8000)),
        edf(
            "EDF in µV, upper case",
            "R.EDF",
            s -> leads(new EdfBytes(false), s, "µV", -8000, 8000)),
        edf("EDF in mV, off centre", "r.edf", s -> leads(new EdfBytes(false), s, "mV", -3, 12)),
        edf("EDF with an inverted range", "r.edf", s -> leads(new EdfBytes(false), s, "mV", 9, -5)),
        edf("EDF with no unit or ending", "r", s -> leads(new EdfBytes(false), s, "", -8, 8)),
        edf(
            "EDF of -1 records",
            "r.edf",
            s -> leads(new EdfBytes(false).statingRecords("-1"), s, "mV", -8, 8)),
        edf(
            "EDF+C",
            "r.edf",
            s -> leads(new EdfBytes(false).plus('C', n -> n + 0.25), s, "mV", -8, 8)),
        edf(
            "EDF+D",
            "r.edf",
            s -> leads(new EdfBytes(false).plus('D', n -> n + 0.25), s, "mV", -8, 8)),
        edf(
            "EDF among other channels",
            "r.edf",
            s ->
                leads(
                    new EdfBytes(false)
                        .channel("EEG Fpz-Cz", "uV", -200, 200, 100, new double[s.length()])
                        .channel("ECG spare", "uV", 0, 0, 360, new double[s.length()])
                        .channel("SpO2", "%", 0, 100, 1, new double[s.length()]),
                    s,
                    "uV",
                    -8000,
                    8000)),
        edf("BDF", "r.bdf", s -> leads(new EdfBytes(true), s, "uV", -262144, 262143)),
        edf("BDF+D", "r.bdf", s -> leads(new EdfBytes(true).plus('D', n -> n), s, "mV", -99, 99)));
  }

  private static Form edf(String name, String fileName, Function<Signal, EdfBytes> content) {
    return Form.of(
        name, (signal, dir) -> write(dir.resolve(fileName), content.apply(signal).toBytes()));
  }

  private static EdfBytes leads(EdfBytes edf, Signal signal, String unit, double min, double max) {
    for (int lead = 0; lead < 2; lead++) {
      double[] values =
          Arrays.stream(signal.microvolts()[lead])
              .map(v -> Math.abs(max) < 100 ? v / 1000 : v)
              .toArray();
      edf.channel("ECG " + signal.leads().get(lead), unit, min, max, 360, values);
    }
    return edf;
  }
}
