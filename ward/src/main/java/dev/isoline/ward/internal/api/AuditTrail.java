package dev.isoline.ward.internal.api;

import dev.isoline.access.AccessEvent;
import dev.isoline.access.Caller;
import dev.isoline.access.Refusal;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.Patient;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes who changed or saw what to {@code ecg.audit}.
 *
 * <p>A change is audited before it is made, and is refused if that fails. People can still view
 * their patients while Kafka is away: the record of that waits in a queue, and is counted in {@code
 * isoline.ward.audit.lost} if it cannot.
 */
public final class AuditTrail implements AutoCloseable {
  /** A page asks again and again for what it shows. That is one look, noted this often. */
  private static final Duration LOOK = Duration.ofMinutes(5);

  private static final int MAX_WAITING = 50_000;
  private static final int PATIENTS_PER_EVENT = 500;

  private final RequestPublisher outbox;
  private final InstantSource clock;
  private final Counter lost;
  private final ThreadPoolExecutor writer;
  private final Map<List<String>, Long> looks = new LinkedHashMap<>();

  public AuditTrail(RequestPublisher outbox, InstantSource clock, MeterRegistry meters) {
    this.outbox = outbox;
    this.clock = clock;
    Counter dropped = meters.counter("isoline.ward.audit.lost");
    lost = dropped;
    writer =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            (task, executor) -> dropped.increment());
  }

  /** Notes that somebody saw something of a bed. */
  public void looked(Caller caller, String action, String bed, @Nullable Patient patient) {
    var look = List.of(caller.name(), action, bed, patient == null ? "" : patient.id());
    if (begins(look)) {
      later(event(caller.name(), action, bed, withPatient(Map.of(), patient)));
    }
  }

  /** Notes that somebody saw the whole ward, and whose beds those were. */
  void lookedAtWard(Caller caller, Supplier<List<String>> patientIds) {
    if (begins(List.of(caller.name()))) {
      List<String> ids = patientIds.get();
      for (int from = 0; from == 0 || from < ids.size(); from += PATIENTS_PER_EVENT) {
        String some = Json.text(ids.subList(from, Math.min(ids.size(), from + PATIENTS_PER_EVENT)));
        later(event(caller.name(), "ward.viewed", "ward", Map.of("patients", some)));
      }
    }
  }

  /** Notes a sign-in or a refusal. */
  public void accessed(AccessEvent access) {
    String action = "access." + access.kind().name().toLowerCase(Locale.ROOT);
    later(
        event(
            access.who(),
            action,
            "ward",
            Map.of("address", access.address(), "detail", access.detail())));
  }

  void changed(
      Caller caller,
      String action,
      String bed,
      @Nullable Patient patient,
      Map<String, String> details) {
    write(bed, caller, action, bed, withPatient(details, patient));
  }

  void write(
      String key, Caller caller, String action, String subject, Map<String, String> details) {
    outbox.send(Topic.AUDIT, key, event(caller.name(), action, subject, details));
  }

  @Override
  public void close() {
    writer.shutdown();
    try {
      writer.awaitTermination(3, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    lost.increment(writer.shutdownNow().size());
  }

  private synchronized boolean begins(List<String> look) {
    long now = clock.millis();
    var oldestFirst = looks.values().iterator();
    while (oldestFirst.hasNext()) {
      if (oldestFirst.next() > now - LOOK.toMillis() && looks.size() <= MAX_WAITING) {
        break;
      }
      oldestFirst.remove();
    }
    return looks.putIfAbsent(look, now) == null;
  }

  private void later(AuditEvent event) {
    writer.execute(
        () -> {
          try {
            while (!wrote(event)) {
              Thread.sleep(1000);
            }
          } catch (InterruptedException closing) {
            lost.increment();
          }
        });
  }

  private boolean wrote(AuditEvent event) {
    try {
      outbox.send(Topic.AUDIT, event.getSubject(), event);
      return true;
    } catch (Refusal kafkaAway) {
      return false;
    }
  }

  private AuditEvent event(String actor, String action, String subject, Map<String, String> facts) {
    return new AuditEvent(actor, clock.millis(), action, subject, facts, null, null);
  }

  private static Map<String, String> withPatient(
      Map<String, String> details, @Nullable Patient patient) {
    Map<String, String> all = new HashMap<>(details);
    if (patient != null) {
      all.put("patient", patient.id());
    }
    return all;
  }
}
