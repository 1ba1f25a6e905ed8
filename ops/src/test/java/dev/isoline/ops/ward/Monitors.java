package dev.isoline.ops.ward;

import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Simulated bedside monitors that keep sending while a test does other things. */
final class Monitors implements AutoCloseable {
  private final Map<String, Simulator> beds = new LinkedHashMap<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final SampleSender sender;
  private final Publisher publisher;

  /** Sends {@code speed} seconds of each bed a second. */
  @SuppressWarnings("FutureReturnValueIgnored") // a test whose signal stops fails by that
  Monitors(Cluster cluster, int speed) {
    sender = new SampleSender(cluster);
    publisher = new Publisher(cluster);
    clock.scheduleAtFixedRate(this::tick, 0, 1000 / speed, TimeUnit.MILLISECONDS);
  }

  void admit(String bed, String name) {
    var admission =
        BedCommands.of(BedAction.ADMIT, "test").setPatientId("id-" + bed).setPatientName(name);
    publisher.send(Topic.BEDS, bed, admission.build()).join();
  }

  /** Puts a patient on a bed's leads, with so much history sent at once. */
  synchronized void connect(String bed, Simulator patient, int historySeconds) {
    beds.put(bed, patient.startingAt((System.currentTimeMillis() - historySeconds * 1000L) * 1000));
    send(bed, historySeconds);
  }

  /** The same, for a patient whose history changes after so many of its seconds. */
  synchronized void connect(
      String bed,
      Simulator patient,
      int historySeconds,
      int changeSecond,
      Consumer<Simulator> change) {
    beds.put(bed, patient.startingAt((System.currentTimeMillis() - historySeconds * 1000L) * 1000));
    send(bed, changeSecond);
    change(bed, change, historySeconds - changeSecond);
  }

  synchronized Simulator disconnect(String bed) {
    return beds.remove(bed);
  }

  /** Changes a patient, and sends so much of what follows at once. */
  synchronized void change(String bed, Consumer<Simulator> change, int seconds) {
    change.accept(beds.get(bed));
    send(bed, seconds);
  }

  @Override
  public synchronized void close() {
    clock.shutdownNow();
    beds.clear();
    sender.close();
    publisher.close();
  }

  private synchronized void tick() {
    beds.keySet().forEach(bed -> send(bed, 1));
  }

  private void send(String bed, int seconds) {
    beds.get(bed).nextSeconds(seconds).forEach(chunk -> sender.send(bed, Chunks.toAvro(chunk)));
  }
}
