package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sends chunks through the gateway as monitors do: each bed's in order, the next when the last is
 * confirmed. Beds share a few connections.
 */
public final class GatewaySender implements ChunkSink {

  private static final int CONNECTIONS = 16;
  private static final int MAX_UNDER_WAY = 256;
  private static final int ATTEMPTS = 20;
  private static final long RETRY_MILLIS = 1000;

  private record Connection(GatewayLink link, ExecutorService thread) {}

  private final URI gateway;
  private final Function<URI, GatewayLink> links;
  private final String device;
  private final @Nullable ChunkSink markers;
  private final Map<Integer, Connection> connections = new HashMap<>();
  private final Semaphore room = new Semaphore(MAX_UNDER_WAY);
  private volatile @Nullable String failure;

  /**
   * @param markers takes the start and end of a recording, which no monitor's protocol can say;
   *     null to leave them out
   */
  public GatewaySender(
      URI gateway, Function<URI, GatewayLink> links, String device, @Nullable ChunkSink markers) {
    this.gateway = gateway;
    this.links = links;
    this.device = device;
    this.markers = markers;
  }

  @Override
  public void send(String bed, SampleChunk chunk) {
    requireNoLoss();
    Connection connection =
        connections.computeIfAbsent(
            Math.floorMod(bed.hashCode(), CONNECTIONS),
            unused -> new Connection(links.apply(gateway), Executors.newSingleThreadExecutor()));
    room.acquireUninterruptibly();
    connection.thread.execute(
        () -> {
          try {
            if (failure == null) {
              deliver(connection.link, bed, chunk);
            }
          } catch (ConnectException e) {
            failure =
                "nothing answers at " + gateway + "; start isoline run gateway, or set --gateway";
          } catch (IOException | InterruptedException | RuntimeException e) {
            failure =
                "the gateway at %s did not take a chunk of bed %s: %s"
                    .formatted(gateway, bed, e.getMessage());
          } finally {
            room.release();
          }
        });
  }

  @Override
  public void flush() {
    room.acquireUninterruptibly(MAX_UNDER_WAY);
    room.release(MAX_UNDER_WAY);
    requireNoLoss();
  }

  @Override
  public void close() {
    for (Connection connection : connections.values()) {
      connection.thread.shutdownNow();
      connection.link.close();
    }
    if (markers != null) {
      markers.close();
    }
  }

  private void deliver(GatewayLink link, String bed, SampleChunk packed)
      throws IOException, InterruptedException {
    if (Chunks.isMarker(packed)) {
      if (markers != null) {
        markers.send(bed, packed);
        markers.flush();
      }
      return;
    }
    Chunk chunk = Chunks.fromAvro(packed);
    for (int attempt = 1; ; attempt++) {
      Optional<String> pushedBack = link.send(bed, device, chunk);
      if (pushedBack.isEmpty()) {
        return;
      }
      if (attempt == ATTEMPTS) {
        throw new IOException(pushedBack.get());
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  private void requireNoLoss() {
    String lost = failure;
    if (lost != null) {
      throw new IllegalStateException(lost);
    }
  }
}
