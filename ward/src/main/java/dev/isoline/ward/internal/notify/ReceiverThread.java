package dev.isoline.ward.internal.notify;

import dev.isoline.access.Failures;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.ward.internal.api.ReadProgress;
import dev.isoline.ward.internal.api.Receiver;
import dev.isoline.ward.internal.api.Ward;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves one receiver: it sends while this ward is chosen to, and otherwise stands by. */
final class ReceiverThread extends Thread {
  private static final Logger LOG = LoggerFactory.getLogger(ReceiverThread.class);
  private static final long ROUND_MILLIS = 250;
  private static final long CATCHING_UP_SECONDS = 3;
  private static final Duration TURN_WHILE_FAILING = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final String receiver;
  private final ReadProgress feed;
  private final Follower deliveries;
  private final DeliveryLog log;
  private final Sender sender;
  private volatile boolean sending;
  private volatile boolean closed;
  private long turnEndsNanos;

  ReceiverThread(
      Cluster cluster, DueNotices due, Ward ward, Follower deliveries, MeterRegistry meters) {
    super("notify-" + due.subscription().name());
    this.cluster = cluster;
    this.deliveries = deliveries;
    receiver = due.subscription().name();
    feed = ward.feed();
    log = due.log();
    sender = new Sender(due, ward.clock(), meters);
    meters.gauge(
        "isoline.notify.sending",
        Tags.of("receiver", receiver),
        this,
        self -> self.sending ? 1 : 0);
    setDaemon(true);
  }

  Receiver status() {
    return sender.status();
  }

  /** While this ward sends, the topic holds its own records, which are older than its memory. */
  void restore(String key, @Nullable DeliveryState state) {
    if (!sending) {
      log.restore(key, state);
    }
  }

  void finish() {
    closed = true;
  }

  @Override
  public void run() {
    try {
      // Half a rebuild would page for alerts whose end is not read yet; later, Kafka is not needed.
      while (!closed && !(deliveries.caughtUp() && feed.status() == ReadProgress.Status.LIVE)) {
        Thread.sleep(ROUND_MILLIS);
      }
      if (!closed) {
        serve();
      }
    } catch (InterruptedException closing) {
      // Only the notifier's close() interrupts this thread.
    }
  }

  private void serve() throws InterruptedException {
    // A new receiver is owed what is raised from now on, also while the election is under way.
    sender.watch(false);
    try (var election = new SenderElection(cluster, receiver)) {
      while (!closed) {
        try {
          round(election);
        } catch (RuntimeException e) {
          LOG.error("A round of notifications failed", Failures.withoutMessages(e));
          Thread.sleep(Sender.LONGEST_PAUSE.toMillis());
        }
        Thread.sleep(ROUND_MILLIS);
      }
    }
  }

  private void round(SenderElection election) throws InterruptedException {
    if (election.mustSend() != sending) {
      if (!sending) {
        catchUp();
      }
      sending = !sending;
      turnEndsNanos = System.nanoTime() + TURN_WHILE_FAILING.toNanos();
      LOG.info(sending ? "Sending to receiver {}" : "Standing by for receiver {}", receiver);
    }
    if (!sending) {
      sender.watch(feed.historyComplete());
      return;
    }
    sender.round(feed.historyComplete());
    if (System.nanoTime() - turnEndsNanos > 0
        && sender.failingSeconds() > TURN_WHILE_FAILING.toSeconds()) {
      turnEndsNanos = System.nanoTime() + TURN_WHILE_FAILING.toNanos();
      election.resign();
    }
  }

  private void catchUp() throws InterruptedException {
    try {
      deliveries.sync().get(CATCHING_UP_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      LOG.warn("Not sure what receiver {} has been told; it may get a message twice", receiver);
    }
  }
}
