package dev.isoline.access;

import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.topic.Topic;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes sign-ins and refusals to {@code ecg.audit}. */
public final class AccessAudit {
  private static final Logger LOG = LoggerFactory.getLogger(AccessAudit.class);

  private AccessAudit() {}

  /** A sign-in does not wait for Kafka: an event that Kafka does not take goes to the log. */
  public static Consumer<AccessEvent> to(Publisher publisher, String server) {
    return event -> {
      var record =
          new AuditEvent(
              event.who(),
              System.currentTimeMillis(),
              event.kind().action(),
              server,
              Map.of("address", event.address(), "detail", event.detail()),
              null,
              null);
      var unused =
          publisher
              .send(Topic.AUDIT, server, record)
              .whenComplete(
                  (stored, failure) -> {
                    if (failure != null) {
                      LOG.error("Not in the audit topic: {}", event);
                    }
                  });
    };
  }
}
