package dev.isoline.ops.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.ops.Http;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RunningServicesTest {
  private final List<String> events = new ArrayList<>();
  private final Puppet first = new Puppet("first");
  private final Puppet second = new Puppet("second");

  @Test
  void isReadyAndLiveOnlyWhileEveryServiceIs() {
    try (RunningServices services = start()) {
      String url = services.healthUrl();
      assertThat(Http.get(url + "/health/ready").status()).isEqualTo(200);

      second.ready = false;
      assertThat(Http.get(url + "/health/ready"))
          .isEqualTo(new Http(503, "first ready\nsecond not ready\n"));
      assertThat(Http.get(url + "/health/live").status()).isEqualTo(200);

      first.live = false;
      assertThat(Http.get(url + "/health/live").status()).isEqualTo(503);
      assertThatThrownBy(services::requireLive)
          .hasMessageStartingWith("the first service has failed");
    }
  }

  @Test
  void stopsInReverseOrderAndIsNotReadyMeanwhile() {
    RunningServices services = start();
    String ready = services.healthUrl() + "/health/ready";
    first.onClose = () -> events.add("ready: " + Http.get(ready).status());

    services.close();

    assertThat(events)
        .containsExactly(
            "start first", "start second", "close second", "close first", "ready: 503");
    assertThat(Http.get(ready).status()).isZero();
  }

  @Test
  void stopsWhatItStartedWhenAnotherCannotStart() {
    second.live = false;

    assertThatThrownBy(this::start).hasMessage("second cannot start");
    assertThat(events).containsExactly("start first", "close second", "close first");
  }

  private RunningServices start() {
    List<Services.Kind> kinds =
        Stream.of(first, second)
            .map(puppet -> new Services.Kind(puppet.name, List.of(), (c, s, m) -> puppet))
            .toList();
    return new RunningServices(kinds, Cluster.inMemory(), Settings.of(Map.of("health.port", "0")));
  }

  private final class Puppet implements Service {
    final String name;
    volatile boolean live = true;
    volatile boolean ready = true;
    Runnable onClose = () -> {};

    Puppet(String name) {
      this.name = name;
    }

    @Override
    public void start() {
      if (!live) {
        throw new IllegalStateException(name + " cannot start");
      }
      events.add("start " + name);
    }

    @Override
    public boolean live() {
      return live;
    }

    @Override
    public boolean ready() {
      return ready;
    }

    @Override
    public void close() {
      events.add("close " + name);
      onClose.run();
    }
  }
}
