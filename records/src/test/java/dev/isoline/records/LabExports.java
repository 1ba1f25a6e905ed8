package dev.isoline.records;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Writes one lead at 250 Hz as laboratory software does, beside a channel that is no ECG. */
final class LabExports {
  private final double[] microvolts;

  LabExports(double[] microvolts) {
    this.microvolts = microvolts;
  }

  /** Every form by name. Those from a board hold counts of 5 µV. */
  Map<String, String> all() {
    Map<String, String> forms = new LinkedHashMap<>();
    String acq = "Erika Muster.acq\n4 msec/sample\n2 channels\nRSP\nVolts\nECG\nmV\n";
    String counts = "\t" + microvolts.length + "\t" + microvolts.length + "\t\n";
    forms.put(
        "acqknowledge",
        acq
            + "min\tCH1\tCH2\t\n"
            + counts
            + rows(i -> i / 15_000.0 + "\t" + other(i) + "\t" + millivolts(i) + "\t"));
    forms.put(
        "acqknowledge with commas and no time",
        acq
            + "CH1,CH2,\n"
            + counts.substring(1).replace('\t', ',')
            + rows(i -> other(i) + "," + millivolts(i) + ","));
    forms.put(
        "acqknowledge with moved columns",
        acq + "CH2\tCH1\n" + counts.substring(1) + rows(i -> millivolts(i) + "\t" + other(i)));
    String chart =
        "Interval=\t0.004 s\nExcelDateTime=\t4.4e+04\t01.02.2021\nChannelTitle=\tPulse\tECG\nRange=\t10.000 V\t10.000 mV\n";
    String body =
        rows(
            i ->
                Fixtures.fixed(i / 250.0, 3)
                    + "\t"
                    + other(i)
                    + "\t"
                    + millivolts(i)
                    + (i == 9 ? "\t#* rest" : i == 12 ? " #1 Erika" : ""));
    forms.put("labchart", chart + body);
    forms.put("labchart under a title", "Site=\tLab\nSecond trial\n" + chart + body);
    forms.put("labchart with decimal commas", (chart + body).replace('.', ','));
    forms.put(
        "labchart with no time",
        chart + "UnitName=\t*\tµV\n" + rows(i -> other(i) + "\t" + microvolts[i]));
    forms.put(
        "opensignals",
        """
        # OpenSignals Text File Format
        # {"00:07:80:3B:46:61": {"sensor": ["EDA", "ECG"], "device": "biosignalsplux", "sampling rate": 250, \
        "label": ["CH1", "CH2"], "column": ["nSeq", "DI", "CH1", "CH2"], "resolution": [16, 16]}}
        # EndOfHeader
        """
            + rows(
                i ->
                    i
                        + "\t0\t"
                        + i % 700
                        + "\t"
                        + Math.round(32_768 + microvolts[i] * 65_536 * 1019 / 3e6)
                        + "\t"));
    forms.put(
        "withings",
        "date,type,frequency,wearposition,signal\n\"1951-05-02 10:00:00\",ECG,250,\"Left wrist\",\"["
            + DoubleStream.of(microvolts)
                .mapToObj(v -> Long.toString(Math.round(v)))
                .collect(Collectors.joining(", "))
            + "]\"\n");
    forms.put("board", "Fs: 250\n" + rows(this::count));
    forms.put("board in a serial monitor", rows(i -> stamp(i) + count(i)));
    forms.put(
        "board in a serial monitor, with a counter", rows(i -> stamp(i) + i + "," + count(i)));
    return forms;
  }

  private static String stamp(int i) {
    return "12:00:%06.3f -> ".formatted(i / 8 * 8 / 250.0).replace(',', '.');
  }

  private String count(int i) {
    return Long.toString(512 + Math.round(microvolts[i] / 5));
  }

  private String millivolts(int i) {
    return Fixtures.fixed(microvolts[i] / 1000, 4);
  }

  private static String other(int i) {
    return Fixtures.fixed(Math.sin(i / 50.0), 4);
  }

  private String rows(IntFunction<String> row) {
    return Fixtures.lines(microvolts.length, row);
  }
}
