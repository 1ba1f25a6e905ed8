package dev.isoline.ward.internal.notify;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.api.Receiver;
import dev.isoline.ward.internal.api.Ward;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serves each receiver on a thread of its own, so a dead one delays no other. */
public final class Notifier implements AutoCloseable {
  public static final List<Setting> SETTINGS = Subscription.SETTINGS;

  private static final long CLOSING_MILLIS = 3000;

  private final Follower deliveries;
  private final List<ReceiverThread> threads = new ArrayList<>();
  private volatile boolean closed;

  public Notifier(
      Cluster cluster, Settings settings, MeterRegistry meters, Ward ward, Publisher publisher) {
    deliveries =
        new Follower(cluster, "ward-deliveries")
            .follow(Topic.DELIVERIES, Start.BEGINNING, read -> restore(read.key(), read.value()))
            .onDeleted(Topic.DELIVERIES, key -> restore(key, null));
    for (Subscription subscription : Subscription.allIn(settings)) {
      var due =
          new DueNotices(
              subscription, ward.state(), new DeliveryLog(subscription.name(), publisher));
      threads.add(new ReceiverThread(cluster, due, ward, deliveries, meters));
    }
  }

  public void start() {
    if (!threads.isEmpty()) {
      deliveries.start();
      threads.forEach(Thread::start);
    }
  }

  public List<Receiver> status() {
    return threads.stream().map(ReceiverThread::status).toList();
  }

  /** False until it is known what each receiver has been told. */
  public boolean ready() {
    return threads.isEmpty() || deliveries.caughtUp();
  }

  public boolean live() {
    return closed
        || (deliveries.live()
            && threads.stream().noneMatch(thread -> thread.getState() == Thread.State.TERMINATED));
  }

  /** A message under way gets a moment to finish, which spares its receiver a repeat. */
  @Override
  public void close() {
    closed = true;
    threads.forEach(ReceiverThread::finish);
    try {
      for (Thread thread : threads) {
        thread.join(CLOSING_MILLIS);
        thread.interrupt();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    deliveries.close();
  }

  private void restore(String key, @Nullable DeliveryState state) {
    threads.forEach(thread -> thread.restore(key, state));
  }
}
