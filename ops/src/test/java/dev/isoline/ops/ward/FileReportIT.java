package dev.isoline.ops.ward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ops.Outcome;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.WfdbWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files of {@code analyze --report}, which are drawn by the ward page's own scripts. */
class FileReportIT {
  @TempDir Path folder;

  @Test
  void drawsTheTrendTheBeatsAndAStripForEachAlert() {
    Browser.assumeInstalled();
    Path in = folder.resolve("in");
    WfdbWriter.write(in.resolve("a"), new Simulator(1).qtcMillis(400).nextSeconds(10));
    WfdbWriter.write(
        in.resolve("index"),
        new Simulator(2, 250, List.of("II", "</script>ECG")).qtcMillis(460).nextSeconds(90));
    Outcome outcome =
        Outcome.of(
            "analyze",
            in.toString(),
            "--out",
            folder.toString(),
            "--report",
            "--qtc-high=430",
            "--sustain=30");
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();

    try (var browser = new Browser()) {
      browser.open(folder.resolve("index.html").toUri());
      assertThat(browser.texts("td a")).containsExactly("index-2", "a");
      browser.press("index-2");

      browser.awaitText("h2", "Trend", "Typical beat", "First measured window", "QTc high, at 0:0");
      browser.awaitText(".beat svg", "QT 4", "</script>ECG");
      assertThat(browser.texts(".strip canvas")).hasSize(2);
      assertThat(browser.texts(".trend canvas")).hasSize(3);
      browser.open(folder.resolve("a.html").toUri());
      browser.awaitText(".beat svg", "QRS");
      // A figure grows when it is drawn, which Chromium may remark on.
      assertThat(browser.errors()).allMatch(error -> error.contains("ResizeObserver loop"));
    }
  }
}
