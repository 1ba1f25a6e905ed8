package dev.isoline.producers.canary;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a recording with a very long QT every few minutes, to raise an alert that must arrive. */
public final class CanaryService implements Service {
  private static final Setting INTERVAL =
      new Setting("canary.interval", "5m", "Time from one alert of the canary to the next.");
  public static final List<Setting> SETTINGS = List.of(INTERVAL);

  private static final Logger LOG = LoggerFactory.getLogger(CanaryService.class);

  /** Enough for {@code qtc_critical}, the quickest of the QT alerts. */
  private static final int SECONDS = 150;

  private static final double QTC_MILLIS = 600;

  private final Publisher publisher;
  private final Duration interval;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile boolean sent;

  public CanaryService(Cluster cluster, Settings settings) {
    interval = settings.duration(INTERVAL);
    if (interval.toSeconds() < 10) {
      throw settings.refusal(INTERVAL, "at least 10s");
    }
    publisher = new Publisher(cluster);
  }

  @Override
  public void start() {
    var unused =
        timer.scheduleWithFixedDelay(this::send, 0, interval.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public boolean live() {
    return true;
  }

  /** Whether Kafka took the latest recording. */
  @Override
  public boolean ready() {
    return sent;
  }

  @Override
  public void close() {
    timer.shutdownNow();
    publisher.close();
  }

  /** The start of a recording clears the alert of the one before. */
  private void send() {
    var patient =
        new Simulator(1)
            .qtcMillis(QTC_MILLIS)
            .heartRateBpm(55)
            .startingAt((System.currentTimeMillis() - SECONDS * 1000) * 1000);
    try {
      publisher.send(Topic.SAMPLES, BedIds.CANARY, Chunks.startOfRecording()).join();
      for (Chunk chunk : patient.nextSeconds(SECONDS)) {
        // One at a time, so that real beds' chunks get in between.
        publisher.send(Topic.SAMPLES, BedIds.CANARY, Chunks.toAvro(chunk)).join();
      }
      publisher.send(Topic.SAMPLES, BedIds.CANARY, Chunks.endOfRecording()).join();
      sent = true;
    } catch (RuntimeException e) {
      sent = false;
      if (!timer.isShutdown()) {
        LOG.warn("Kafka did not take the canary's signal: {}", e.getMessage());
      }
    }
  }
}
