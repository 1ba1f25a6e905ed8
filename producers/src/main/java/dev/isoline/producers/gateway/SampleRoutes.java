package dev.isoline.producers.gateway;

import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.producers.gateway.SampleIntake.Receipt;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The HTTP routes that take ECG, and say what became of it. 200 means that Kafka has the chunk. */
final class SampleRoutes {
  /** The form of a request and of its answer. */
  private enum Dialect {
    JSON,
    FHIR
  }

  private final SampleIntake intake;
  private final Duration patience;
  private final ChunkLedger ledger;

  SampleRoutes(SampleIntake intake, ChunkLedger ledger, Duration patience) {
    this.intake = intake;
    this.ledger = ledger;
    this.patience = patience;
  }

  void addTo(GuardedServer server) {
    server.get(
        "/v1/beds/{bed}",
        Role.DEVICE,
        (context, caller) ->
            context.json(
                ledger
                    .report(context.pathParam("bed"))
                    .orElseThrow(
                        () ->
                            new Refusal(
                                404, "nothing has come for this bed since the gateway started"))));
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
      return refuse(context, dialect, intake.unconfirmed());
    }
    Optional<String> warning = intake.confirm(receipt);
    BedChunk taken = receipt.taken();
    if (dialect == Dialect.FHIR) {
      String text = "stored the leads " + String.join(", ", taken.chunk().leads());
      return warning.isPresent()
          ? outcome(context, "warning", "processing", text + "; " + warning.get())
          : outcome(context, "information", "informational", text);
    }
    Instant end = Instant.EPOCH.plus(taken.chunk().endMicros(), ChronoUnit.MICROS);
    Map<String, Object> answer = new LinkedHashMap<>();
    answer.put("bed", taken.bed());
    answer.put("next", end.toString());
    answer.put("repeated", receipt.repeated());
    warning.ifPresent(text -> answer.put("warning", text));
    return context.json(answer);
  }

  private static Context refuse(Context context, Dialect dialect, Refusal refusal) {
    boolean invalid = refusal.status() == 400;
    context.status(refusal.status());
    if (!invalid) {
      context.header("Retry-After", refusal.status() == BedRouter.NO_ROOM ? "15" : "1");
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
}
