package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedStackIT {
  private static final Settings FREE_PORTS =
      Settings.of(Map.of("embedded.broker.port", "0", "embedded.registry.port", "0"));

  @TempDir Path directory;

  @Test
  void keepsRecordsAndSchemasOverARestartAndAdmitsOneProcessAtATime() {
    Schema foreign = Schema.create(Schema.Type.LONG);
    int foreignId;
    try (var stack = EmbeddedStack.forDemo(FREE_PORTS, directory);
        var publisher = new Publisher(stack.cluster())) {
      publisher.send(Topic.SAMPLES, "bed", Chunks.endOfRecording()).join();
      foreignId = stack.cluster().registry().idOf("foreign-value", foreign);

      assertThatThrownBy(() -> EmbeddedStack.forDemo(FREE_PORTS, directory))
          .hasMessageEndingWith("is in use by another Isoline");
    }

    try (var stack = EmbeddedStack.forDemo(FREE_PORTS, directory)) {
      List<SampleChunk> kept = new ArrayList<>();
      new Follower(stack.cluster(), "test")
          .follow(Topic.SAMPLES, Start.BEGINNING, record -> kept.add(record.value()))
          .readToEnd();
      var registry = new RestRegistry(stack.settings());

      assertThat(kept).containsExactly(Chunks.endOfRecording());
      assertThat(registry.schema(foreignId)).contains(foreign);
      assertThat(registry.compatibility("ecg.samples-value")).contains("FULL_TRANSITIVE");
    }
  }

  @Test
  void namesAPortThatIsInUse() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Settings settings = FREE_PORTS.with(EmbeddedStack.BROKER_PORT, "" + taken.getLocalPort());

      assertThatThrownBy(() -> EmbeddedStack.temporary(settings))
          .hasMessageStartingWith("port " + taken.getLocalPort() + " is in use");
    }
  }

  @Test
  void leavesADirectoryOfALaterFormatAlone() throws IOException {
    Files.writeString(directory.resolve("isoline-data"), "format = 2\n");

    assertThatThrownBy(() -> EmbeddedStack.forDemo(FREE_PORTS, directory))
        .hasMessageEndingWith("has 'format = 2'; this release reads 'format = 1'");
    assertThat(directory.resolve("kafka")).doesNotExist();
  }
}
