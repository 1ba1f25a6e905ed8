package dev.isoline.lab.report;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.plot.Drawing;
import dev.isoline.lab.plot.Drawing.Range;
import dev.isoline.lab.scoring.Point;
import dev.isoline.records.files.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One beat in up to three leads, with the reference's boundaries and the engine's. */
final class BeatPlot {

  private static final int MAX_LEADS = 3;
  private static final List<Point> BOUNDARIES =
      List.of(Point.P_ON, Point.P_OFF, Point.QRS_ON, Point.QRS_OFF, Point.T_OFF);

  private BeatPlot() {}

  static Drawing of(String recordName, TypicalBeat beat) {
    Signal signal = beat.signal();
    int rows = Math.min(MAX_LEADS, signal.leads().size());
    var x = new Range(-TypicalBeat.BEFORE_MILLIS, TypicalBeat.AFTER_MILLIS);
    var drawing = new Drawing("A beat of " + recordName, x, new Range(0, rows));
    drawing.xAxis("Time from R (ms); each lead fills its row");
    for (int row = 0; row < rows; row++) {
      // Of twelve standard leads this takes II, aVF and V4.
      int lead = row * signal.leads().size() / rows + signal.leads().size() / (2 * rows + 1);
      double[] samples = signal.microvolts()[lead];
      var extent = Arrays.stream(Statistics.present(samples)).summaryStatistics();
      double height = Math.max(1, extent.getMax() - extent.getMin());
      double floor = rows - row - 0.95;
      drawing.curve(
          "trace",
          IntStream.range(0, samples.length)
              .mapToDouble(i -> beat.startMillis() + i * 1000 / signal.rateHz())
              .toArray(),
          Arrays.stream(samples).map(v -> floor + 0.9 * (v - extent.getMin()) / height).toArray());
      drawing.rowLabel(floor + 0.45, signal.leads().get(lead));
    }
    mark(drawing, "reference", beat.reference().marks(), rows);
    mark(drawing, "engine", beat.found(), rows);
    return drawing;
  }

  private static void mark(Drawing drawing, String style, Marks marks, int rows) {
    for (Point point : BOUNDARIES) {
      if (!Double.isNaN(point.of(marks))) {
        drawing.line(style, point.of(marks), 0, point.of(marks), rows);
      }
    }
  }
}
