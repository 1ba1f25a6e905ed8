package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import java.io.IOException;
import java.util.Optional;

/** One connection to the gateway, in one of the protocols that monitors speak. */
public interface GatewayLink extends AutoCloseable {

  /**
   * Sends a chunk and waits for the answer.
   *
   * @return why it should be sent again; empty if the gateway has taken it
   * @throws IOException if it is refused for good, or the gateway cannot be reached
   */
  Optional<String> send(String bed, String device, Chunk chunk)
      throws IOException, InterruptedException;

  @Override
  default void close() {}
}
