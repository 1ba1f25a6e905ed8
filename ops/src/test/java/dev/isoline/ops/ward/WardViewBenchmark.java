package dev.isoline.ops.ward;

import static dev.isoline.ops.ward.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.records.Simulator;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Frame time and traffic of the ward view with 200 beds streaming through the real topology. Its
 * name keeps it out of the build's tests: run it with {@code -Dtest=WardViewBenchmark}.
 */
class WardViewBenchmark {
  private static final int BEDS = 200;

  /** One window, in which every bed's values change once. */
  private static final int SECONDS = 15;

  private static final String TIME_FRAMES =
      """
      const [seconds, done] = arguments;
      const times = [];
      requestAnimationFrame(function frame(time) {
        times.push(time);
        if (time - times[0] < seconds * 1000) requestAnimationFrame(frame);
        else done(times.slice(1).map((each, at) => each - times[at]));
      });
      """;

  private static final String COUNT_TRACES =
      """
      return [...document.querySelectorAll(".tile")]
        .filter((tile) => tile.getBoundingClientRect().top < innerHeight)
        .map((tile) => tile.querySelector("canvas"))
        .filter((canvas) => canvas.getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)).length;
      """;

  private record Screen(int width, int height, String tiles) {}

  @Test
  void measure(@TempDir Path folder) throws Exception {
    Browser.assumeInstalled();
    try (var stack = new Stack(folder, Map.of(), "topology");
        var monitors = new Monitors(stack.cluster, 1);
        var proxy = new CountingProxy(stack.address().getPort());
        var browser = new Browser()) {
      for (int bed = 1; bed <= BEDS; bed++) {
        // Histories of different lengths spread the beds' windows over time, as on a ward.
        monitors.connect("bed-" + bed, new Simulator(bed).heartRateBpm(55 + bed % 50), bed % 15);
      }
      browser.open(proxy.address());
      eventually(
          () -> assertThat(browser.texts(".tile .rate b")).hasSize(BEDS).doesNotContain("–"));
      browser.driver.executeCdpCommand("Performance.enable", Map.of("timeDomain", "threadTicks"));
      System.out.println(
          "screen     tiles    traces  frames/s  median ms  p95 ms  CPU ms/frame   kB/s");
      for (Screen screen :
          List.of(
              new Screen(1920, 1080, "Normal"),
              new Screen(1920, 1080, "Compact"),
              new Screen(3840, 2560, "Compact"))) {
        measure(browser, proxy, screen);
      }
      assertThat(browser.errors()).isEmpty();
    }
  }

  private static void measure(Browser browser, CountingProxy proxy, Screen screen) {
    browser.driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            screen.width,
            "height",
            screen.height,
            "deviceScaleFactor",
            1,
            "mobile",
            false));
    browser.press(screen.tiles);
    browser.driver.executeAsyncScript(TIME_FRAMES, 4);

    double cpuBefore = pageCpuSeconds(browser);
    long bytesBefore = proxy.bytes.get();
    long startNanos = System.nanoTime();
    double[] frames =
        ((List<?>) browser.driver.executeAsyncScript(TIME_FRAMES, SECONDS))
            .stream().mapToDouble(millis -> ((Number) millis).doubleValue()).sorted().toArray();
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    double kilobytes = (proxy.bytes.get() - bytesBefore) / 1000.0;
    double cpuMillis = (pageCpuSeconds(browser) - cpuBefore) * 1000;
    long traces = (Long) browser.driver.executeScript(COUNT_TRACES);

    assertThat(traces).as("traces drawn").isGreaterThan(15);
    System.out.printf(
        Locale.ROOT,
        "%dx%d  %-8s %6d %9.1f %10.1f %7.1f %13.2f %6.1f%n",
        screen.width,
        screen.height,
        screen.tiles,
        traces,
        frames.length / seconds,
        frames[frames.length / 2],
        frames[frames.length * 95 / 100],
        cpuMillis / frames.length,
        kilobytes / seconds);
  }

  /** Time that the page's main thread has spent on a core: script, layout and painting. */
  private static double pageCpuSeconds(Browser browser) {
    Object metrics =
        browser.driver.executeCdpCommand("Performance.getMetrics", Map.of()).get("metrics");
    return ((List<?>) metrics)
        .stream()
            .map(metric -> (Map<?, ?>) metric)
            .filter(metric -> metric.get("name").equals("TaskDuration"))
            .mapToDouble(metric -> ((Number) metric.get("value")).doubleValue())
            .sum();
  }
}
