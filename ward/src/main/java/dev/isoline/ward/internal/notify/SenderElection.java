package dev.isoline.ward.internal.notify;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses the one ward that sends to a receiver: the member of the receiver's consumer group that
 * is given the only partition of {@code ecg.deliveries}. A ward that cannot learn who that is sends
 * too, since a repeated page is better than none.
 */
final class SenderElection implements ConsumerRebalanceListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SenderElection.class);

  /** Over a session, for which a killed ward keeps its place in the group. */
  private static final Duration LONGEST_DOUBT = Duration.ofSeconds(15);

  private static final Duration RESIGNATION = Duration.ofSeconds(5);

  private enum Role {
    UNDECIDED,
    SENDING,
    STANDING_BY
  }

  private final Cluster cluster;
  private final String group;
  private final Thread thread;
  private volatile Role role = Role.UNDECIDED;
  private final long doubtEndsNanos = System.nanoTime() + LONGEST_DOUBT.toNanos();
  private volatile boolean resigning;
  private boolean warned;
  private boolean holding;

  /** Joins the group at once. */
  SenderElection(Cluster cluster, String receiver) {
    this.cluster = cluster;
    group = cluster.prefixed("isoline-notify-" + receiver);
    thread = new Thread(this::run, "election-" + receiver);
    thread.setDaemon(true);
    thread.start();
  }

  boolean mustSend() {
    return role == Role.SENDING
        || (role == Role.UNDECIDED && System.nanoTime() - doubtEndsNanos >= 0);
  }

  /** Lets another ward try, which may reach a receiver that this one cannot. Alone, it goes on. */
  void resign() {
    resigning = true;
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> added) {
    holding |= !added.isEmpty();
    role = holding ? Role.SENDING : Role.STANDING_BY;
  }

  /** A ward goes on sending until it hears that another does. */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> removed) {
    holding &= removed.isEmpty();
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(RESIGNATION.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      while (true) {
        takePart();
        Thread.sleep(RESIGNATION.toMillis());
      }
    } catch (InterruptedException | InterruptException closing) {
      // Only close() interrupts this thread.
    }
  }

  private void takePart() {
    KafkaConsumer<String, byte[]> member = null;
    holding = false;
    resigning = false;
    try {
      member =
          cluster.consumer(
              Map.of(
                  ConsumerConfig.GROUP_ID_CONFIG,
                  group,
                  ConsumerConfig.GROUP_PROTOCOL_CONFIG,
                  "classic",
                  ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                  10_000,
                  ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                  1000,
                  ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                  "latest",
                  ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                  CooperativeStickyAssignor.class.getName()));
      member.subscribe(List.of(cluster.name(Topic.DELIVERIES)), this);
      while (!resigning) {
        member.poll(Duration.ofSeconds(1));
      }
    } catch (InterruptException closing) {
      throw closing;
    } catch (KafkaException e) {
      if (!warned) {
        LOG.warn(
            "Cannot join the group {}, so this ward sends whether another does or not: {}",
            group,
            e.getMessage());
      }
      warned = true;
      role = Role.SENDING;
    } finally {
      // A consumer cannot leave its group with the interrupt flag set.
      boolean closing = Thread.interrupted();
      if (member != null) {
        member.close(CloseOptions.timeout(Duration.ofSeconds(2)));
      }
      if (closing) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
