package dev.isoline.topology.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WaitingCodecTest {

  private final WaitingCodec codec = new WaitingCodec(Cluster.inMemory());
  private final List<Boolean> waitingAtEachCall = new ArrayList<>();

  @Test
  void waitsForTheRegistryAndSaysThatItDoes() {
    assertThat(codec.patiently(this::answerAtThirdCall)).isEqualTo("schema");
    assertThat(waitingAtEachCall).containsExactly(false, true, true);
    assertThat(codec.waiting()).isFalse();
  }

  @Test
  void givesUpWhenTheServiceStops() {
    codec.stopWaiting();
    assertThatThrownBy(() -> codec.patiently(this::answerAtThirdCall))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  private String answerAtThirdCall() {
    waitingAtEachCall.add(codec.waiting());
    if (waitingAtEachCall.size() < 3) {
      throw new RegistryUnavailableException("down", null);
    }
    return "schema";
  }
}
