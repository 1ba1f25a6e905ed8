package dev.isoline.producers.gateway;

import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.producers.gateway.SampleIntake.Receipt;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The two HTTP routes that take ECG. Each answers 200 only when Kafka has the chunk. */
final class SampleRoutes {
  /** The form of a request and of its answer. */
  private enum Dialect {
    JSON,
    FHIR
  }

  private final SampleIntake intake;
  private final Duration patience;
  private final MeterRegistry meters;

  SampleRoutes(SampleIntake intake, Duration patience, MeterRegistry meters) {
    this.intake = intake;
    this.patience = patience;
    this.meters = meters;
    // Prometheus sees no increase in a counter that first appears with its first count.
    List.of("stored", "repeated", "invalid", "pushed_back").forEach(this::chunks);
    meters.gauge("isoline.gateway.waiting.bytes", intake, SampleIntake::waitingBytes);
  }

  void addTo(GuardedServer server) {
    server.post(
        "/v1/samples",
        Role.DEVICE,
        (context, caller) -> take(context, Dialect.JSON, JsonChunks::parse));
    server.post(
        "/fhir/Observation",
        Role.DEVICE,
        (context, caller) -> {
          String bed = context.queryParam("bed");
          String unit = context.queryParam("unit");
          take(context, Dialect.FHIR, body -> SampledObservations.parse(body, bed, unit));
        });
  }

  private void take(Context context, Dialect dialect, Function<byte[], BedChunk> parser) {
    byte[] body = context.bodyAsBytes();
    Receipt receipt;
    try {
      receipt = intake.take(body.length, () -> parser.apply(body));
    } catch (IllegalArgumentException e) {
      refuse(context, dialect, new Refusal(400, Objects.toString(e.getMessage())));
      return;
    } catch (Refusal full) {
      refuse(context, dialect, full);
      return;
    }
    context.future(
        () ->
            receipt
                .stored()
                .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                // Off the producer's thread, which a slow client must not hold up.
                .handleAsync(
                    (stored, failure) -> answer(context, dialect, receipt, failure == null),
                    context.req().getAsyncContext()::start));
  }

  private Context answer(Context context, Dialect dialect, Receipt receipt, boolean stored) {
    if (!stored) {
      return refuse(
          context, dialect, new Refusal(503, "Kafka has not confirmed the chunk; send it again"));
    }
    count(receipt.repeated() ? "repeated" : "stored");
    BedChunk taken = receipt.taken();
    if (dialect == Dialect.FHIR) {
      String leads = String.join(", ", taken.chunk().leads());
      return outcome(context, "information", "informational", "stored the leads " + leads);
    }
    Instant end = Instant.EPOCH.plus(taken.chunk().endMicros(), ChronoUnit.MICROS);
    return context.json(Map.of("next", end.toString(), "repeated", receipt.repeated()));
  }

  private Context refuse(Context context, Dialect dialect, Refusal refusal) {
    boolean invalid = refusal.status() == 400;
    count(invalid ? "invalid" : "pushed_back");
    context.status(refusal.status());
    if (!invalid) {
      context.header("Retry-After", "1");
    }
    return dialect == Dialect.FHIR
        ? outcome(context, "error", invalid ? "invalid" : "transient", refusal.reason())
        : context.json(Map.of("error", refusal.reason()));
  }

  private static Context outcome(Context context, String severity, String code, String text) {
    var issue = Map.of("severity", severity, "code", code, "diagnostics", text);
    return context
        .json(Map.of("resourceType", "OperationOutcome", "issue", List.of(issue)))
        .contentType("application/fhir+json");
  }

  private void count(String outcome) {
    chunks(outcome).increment();
  }

  private Counter chunks(String outcome) {
    return meters.counter("isoline.gateway.chunks", "outcome", outcome);
  }
}
