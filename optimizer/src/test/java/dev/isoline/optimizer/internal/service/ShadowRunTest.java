package dev.isoline.optimizer.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.optimizer.internal.service.ShadowRun.Finding;
import dev.isoline.records.Simulator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class ShadowRunTest {
  private static final List<Window> WINDOWS =
      Monitor.measure(ParameterSet.defaults(), new Simulator(1).heartRateBpm(60).nextSeconds(150))
          .stream()
          .filter(Window.class::isInstance)
          .map(Window.class::cast)
          .toList();

  @Test
  void aSteadyShiftIsHarmless() {
    assertThat(finding(WINDOWS, 420, window -> 435)).isEqualTo(Finding.HARMLESS);
    assertThat(finding(WINDOWS, 490, window -> 510)).isEqualTo(Finding.HARMLESS);
  }

  @Test
  void losingTheQtOrJumpingIsHarmful() {
    assertThat(finding(WINDOWS, 420, w -> w == 3 ? Double.NaN : 420)).isEqualTo(Finding.HARMFUL);
    assertThat(finding(WINDOWS, 420, w -> w == 3 ? 460 : 420)).isEqualTo(Finding.HARMFUL);
  }

  @Test
  void aPersonDecidesWhenALongQtWouldBeHiddenOrNoBedIsLive() {
    assertThat(finding(WINDOWS, 520, window -> 490)).isEqualTo(Finding.DOUBTFUL);
    assertThat(finding(List.of(), 420, window -> 420)).isEqualTo(Finding.DOUBTFUL);
  }

  private static Finding finding(List<Window> windows, double champion, IntToDoubleFunction qt) {
    var count = new AtomicInteger();
    var run = new ShadowRun(strip -> champion, strip -> qt.applyAsDouble(count.getAndIncrement()));
    windows.forEach(window -> run.accept("stay", window));
    return run.report().finding();
  }
}
