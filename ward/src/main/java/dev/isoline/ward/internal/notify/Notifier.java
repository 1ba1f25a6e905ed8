package dev.isoline.ward.internal.notify;

import dev.isoline.access.Failures;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.api.ReadProgress;
import dev.isoline.ward.internal.api.Receiver;
import dev.isoline.ward.internal.api.Ward;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a courier for each receiver on a thread of its own, so a dead one delays no other. */
public final class Notifier implements AutoCloseable {
  public static final List<Setting> SETTINGS = Subscription.SETTINGS;

  private static final Logger LOG = LoggerFactory.getLogger(Notifier.class);
  private static final long ROUND_MILLIS = 250;
  private static final long CLOSING_MILLIS = 2000;

  private final ReadProgress feed;
  private final Follower deliveries;
  private final List<DeliveryLog> ledgers = new ArrayList<>();
  private final List<Sender> couriers = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean closed;

  public Notifier(
      Cluster cluster, Settings settings, MeterRegistry meters, Ward ward, Publisher publisher) {
    feed = ward.feed();
    for (Subscription subscription : Subscription.allIn(settings)) {
      var ledger = new DeliveryLog(subscription.name(), publisher);
      var courier =
          new Sender(new DueNotices(subscription, ward.state(), ledger), ward.clock(), meters);
      var thread = new Thread(() -> serve(courier), "notify-" + subscription.name());
      thread.setDaemon(true);
      ledgers.add(ledger);
      couriers.add(courier);
      threads.add(thread);
    }
    deliveries =
        new Follower(cluster, "ward-deliveries")
            .follow(Topic.DELIVERIES, Start.BEGINNING, read -> restore(read.key(), read.value()))
            .onDeleted(Topic.DELIVERIES, key -> restore(key, null));
  }

  public void start() {
    if (!threads.isEmpty()) {
      var unused = deliveries.whenCaughtUp().thenRun(deliveries::close);
      deliveries.start();
      threads.forEach(Thread::start);
    }
  }

  public List<Receiver> status() {
    return couriers.stream().map(Sender::status).toList();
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
    deliveries.close();
    try {
      for (Thread thread : threads) {
        thread.join(CLOSING_MILLIS);
        thread.interrupt();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void restore(String key, @Nullable DeliveryState state) {
    // Later records are our own, and older than what is in memory.
    if (!deliveries.caughtUp()) {
      ledgers.forEach(ledger -> ledger.restore(key, state));
    }
  }

  /** Half a rebuild would page for alerts whose end is not read yet; later, Kafka is not needed. */
  private void serve(Sender courier) {
    boolean rebuilt = false;
    try {
      while (!closed) {
        rebuilt = rebuilt || (deliveries.caughtUp() && feed.status() == ReadProgress.Status.LIVE);
        try {
          if (rebuilt) {
            courier.round(feed.historyComplete());
          }
        } catch (RuntimeException e) {
          LOG.error("A round of notifications failed", Failures.withoutMessages(e));
          Thread.sleep(Sender.LONGEST_PAUSE.toMillis());
        }
        Thread.sleep(ROUND_MILLIS);
      }
    } catch (InterruptedException closing) {
      // Only close() interrupts this thread.
    }
  }
}
