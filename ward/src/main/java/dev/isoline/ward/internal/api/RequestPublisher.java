package dev.isoline.ward.internal.api;

import dev.isoline.access.Refusal;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.topic.Topic;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Publishes for a request, which succeeds only once Kafka has the record. */
public record RequestPublisher(Publisher publisher) {

  <V> void send(Topic<V> topic, String key, V value) {
    confirm(publisher.send(topic, key, value));
  }

  void delete(Topic<?> topic, String key) {
    confirm(publisher.delete(topic, key));
  }

  private static void confirm(CompletableFuture<?> sent) {
    try {
      sent.join();
    } catch (CompletionException e) {
      throw new Refusal(503, "Kafka did not confirm the change; check, then try again");
    }
  }

  /** Waits up to 3 s for a published change to show in the state. It is safe in Kafka anyway. */
  static void awaitBriefly(CompletableFuture<Void> effect) {
    effect.exceptionally(failure -> null).completeOnTimeout(null, 3, TimeUnit.SECONDS).join();
  }
}
