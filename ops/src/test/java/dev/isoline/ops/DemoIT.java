package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ops.internal.Ports;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {

  private static final String WITH_BASELINE = "bed-2 .* from baseline";

  @TempDir Path data;

  /** The baseline is only in the stores and the alert only in the topics, so both must be whole. */
  @Test
  void alertsAndCarriesOnFromItsDataDirectoryAfterSigkillAndAfterAStop() {
    String raised;
    try (Program first = demo(freePorts())) {
      String page = first.awaitOutput("Ward page +(\\S+)");
      raised = first.awaitOutput(".*bed-1 +ALERT qtc_rise raised.*");
      assertThat(Http.get(page).status()).isEqualTo(200);
    }
    for (String after : List.of("SIGKILL", "a clean stop")) {
      Settings ports = freePorts();
      try (Program again = demo(ports)) {
        again.awaitOutput("Carrying on");
        again.awaitOutput(WITH_BASELINE);

        assertThat(tail("alerts", ports)).as(after).containsOnlyOnce(raised);
        assertThat(tail("rejected", ports)).as(after).isEmpty();
        Outcome stopped = again.stop();
        assertThat(stopped.exitCode()).as(after).isZero();
        assertThat(stopped.err()).as(after).doesNotContain("\tat ");
      }
    }
  }

  @Test
  void saysInOneLineThatThePortIsTaken() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome = Outcome.of("demo", "--port", Integer.toString(taken.getLocalPort()));

      assertThat(outcome.exitCode()).isOne();
      assertThat(outcome.err()).hasLineCount(1).contains(taken.getLocalPort() + " is in use");
    }
  }

  private Program demo(Settings ports) {
    return Program.isoline(ports, "demo", "--simulated", "--port=0", "--data-dir=" + data);
  }

  private static Settings freePorts() {
    return Settings.of(
        Map.of(
            "embedded.broker.port",
            Integer.toString(Ports.free()),
            "embedded.registry.port",
            Integer.toString(Ports.free()),
            "gateway.port",
            "0",
            "health.port",
            "0"));
  }

  private static String tail(String topic, Settings ports) {
    Outcome outcome =
        Outcome.of(
            "tail",
            topic,
            "--no-follow",
            "--bootstrap=127.0.0.1:" + ports.asMap().get("embedded.broker.port"),
            "--registry=http://127.0.0.1:" + ports.asMap().get("embedded.registry.port"));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return outcome.out();
  }
}
