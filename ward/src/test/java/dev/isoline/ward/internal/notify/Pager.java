package dev.isoline.ward.internal.notify;

import dev.isoline.ecg.Alert;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.ConnectException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A receiver that keeps what it gets, with its sender and its part of the deliveries topic. */
final class Pager implements Transport {
  private static final Cluster CLUSTER = Cluster.inMemory();

  final List<Notice> received = new ArrayList<>();
  final List<Long> attemptSeconds = new ArrayList<>();
  final MockProducer<String, byte[]> kafka =
      new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
  Predicate<Notice> takes = notice -> true;
  SimpleMeterRegistry meters;
  Sender sender;

  Duration answersIn = Duration.ZERO;

  private final MllpChannel channel;
  private final Script script;
  private final Subscription subscription;

  /** The settings are pairs of a key, without the receiver's prefix, and a value. */
  Pager(Script script, String... settings) throws InterruptedException {
    this.script = script;
    Map<String, String> given = new HashMap<>(Map.of("notify.pager.url", "mllp://127.0.0.1:1"));
    for (int i = 0; i < settings.length; i += 2) {
      given.put("notify.pager." + settings[i], settings[i + 1]);
    }
    Subscription read = Subscription.allIn(Settings.of(given)).get(0);
    Set<Alert.Kind> kinds = read.kinds();
    subscription =
        new Subscription(
            "pager",
            this,
            kinds,
            read.escalateAfter(),
            read.intervalsEvery(),
            read.foldFrom(),
            read.signed(),
            read.canary());
    channel = (MllpChannel) read.channel();
    restart();
  }

  @Override
  public void send(Notice notice, Instant now) throws ConnectException {
    attemptSeconds.add(Duration.between(Script.BEGINNING, now).toSeconds());
    if (!takes.test(notice)) {
      throw new ConnectException();
    }
    script.pass(answersIn);
    received.add(notice);
  }

  /** Forgets all that is not on the topic. */
  void restart() throws InterruptedException {
    var log = new DeliveryLog("pager", new Publisher(CLUSTER, kafka));
    for (var record : kafka.history()) {
      byte[] value = record.value();
      log.restore(record.key(), value == null ? null : CLUSTER.decode(Topic.DELIVERIES, value));
    }
    meters = new SimpleMeterRegistry();
    sender = new Sender(new DueNotices(subscription, script.state, log), script, meters);
    sender.round(true);
  }

  /** A round now, and one after each of these seconds. */
  void run(int seconds) throws InterruptedException {
    sender.round(true);
    for (int second = 0; second < seconds; second++) {
      script.pass(Duration.ofSeconds(1));
      sender.round(true);
    }
  }

  /** As the receiver's settings have it written. */
  byte[] hl7(Notice notice) {
    return channel.encode(notice, script.instant());
  }

  List<String> texts() {
    return received.stream().map(notice -> ((Notice.OfAlert) notice).text()).toList();
  }

  List<String> events() {
    return received.stream().map(notice -> ((Notice.OfAlert) notice).event().label()).toList();
  }
}
