package dev.isoline.ops;

import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import java.util.Map;

/** The embedded broker and registry, in the tests' own JVM. */
final class EmbeddedProvider implements TestCluster.Provider {
  private final EmbeddedStack stack = EmbeddedStack.temporary(Settings.of(Map.of()));

  @Override
  public String bootstrapServers() {
    return stack.settings().text(Cluster.BOOTSTRAP);
  }

  @Override
  public String registryUrl() {
    return stack.settings().text(Cluster.REGISTRY);
  }

  @Override
  public void close() {
    stack.close();
  }
}
