package dev.isoline.topology.internal.parameters;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks after what producers other than {@code ParameterLog} write: it reports their bad sets, and
 * makes the spare copy of their good ones. A global store's processor cannot write to a topic.
 */
public final class ParameterWatch implements Consumer<RefusedSet>, AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(ParameterWatch.class);
  private static final int MAX_TEXT = 500;

  private final ActiveSets sets;
  private final Publisher publisher;
  private final Counter refused;
  private final long startedMillis = System.currentTimeMillis();
  private final Queue<RefusedSet> unaudited = new ArrayBlockingQueue<>(1000);
  private List<ParameterRecord> lastWithoutSpare = List.of();

  public ParameterWatch(Cluster cluster, ActiveSets sets, MeterRegistry meters) {
    this.sets = sets;
    publisher = new Publisher(cluster);
    refused = meters.counter("isoline.parameters.refused");
    Gauge.builder("isoline.parameters.version", () -> sets.version(Scopes.DEFAULT))
        .description("Version of the default set in force; 0 is the shipped set")
        .register(meters);
  }

  @Override
  public void accept(RefusedSet refusal) {
    LOG.warn(
        "Refused the parameter set at offset {}; the last good one stays: {}",
        refusal.offset(),
        shortened(refusal.reason()));
    refused.increment();
    // Every start reads the older records again.
    if (refusal.arrivalMillis() >= startedMillis) {
      unaudited.offer(refusal);
    }
  }

  /** Writes what is due. Call it about once a second, once the topic has been read to its end. */
  @SuppressWarnings("FutureReturnValueIgnored") // a refusal is logged; a lost copy is sent again
  public void tend() {
    for (RefusedSet refusal = unaudited.poll(); refusal != null; refusal = unaudited.poll()) {
      AuditEvent event = audit(refusal);
      publisher.send(Topic.AUDIT, "parameters/" + event.getSubject(), event);
    }
    // Only what was due last time too, since a copy may be on its way.
    List<ParameterRecord> withoutSpare = sets.withoutSpare();
    withoutSpare.stream()
        .filter(lastWithoutSpare::contains)
        .forEach(set -> publisher.send(Topic.PARAMETERS, Scopes.lastGood(set.getScope()), set));
    lastWithoutSpare = withoutSpare;
  }

  @Override
  public void close() {
    publisher.close();
  }

  private static AuditEvent audit(RefusedSet refusal) {
    return AuditEvent.newBuilder()
        .setActor("topology")
        .setAtMillis(System.currentTimeMillis())
        .setAction("parameters.invalid")
        .setSubject(shortened(refusal.key()))
        .setDetails(
            Map.of(
                "reason", shortened(refusal.reason()), "offset", Long.toString(refusal.offset())))
        .build();
  }

  private static String shortened(String text) {
    return text.substring(0, Math.min(text.length(), MAX_TEXT)).replaceAll("\\p{Cntrl}", " ");
  }
}
