package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.records.Simulator;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MonitorTest {

  @Test
  void alertsAtTheLimitsThatItIsGiven() {
    var strict = new Limits(QtcFormula.BAZETT, 350, 60, 300, 15, 600, 4, 15);
    List<Event> events = new ArrayList<>();
    var monitor = new Monitor(ParameterSet.defaults(), strict, events::add);

    new Simulator(1).qtcMillis(420).nextSeconds(90).forEach(monitor::accept);

    assertThat(events.stream().filter(Alert.class::isInstance).map(Alert.class::cast))
        .isNotEmpty()
        .allMatch(alert -> alert.kind() == Alert.Kind.QTC_HIGH && alert.limit() == 350);
  }
}
