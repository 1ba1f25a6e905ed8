package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Segment;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Acts on one HL7 message and writes its acknowledgement. */
final class AdtResponder {

  /** Each outcome with its code in the original and in the enhanced acknowledgement mode. */
  private enum Outcome {
    APPLIED("AA", "CA"),
    UNCHANGED("AA", "CA"),
    INVALID("AE", "CR"),
    PUSHED_BACK("AR", "CE");

    private final String original;
    private final String enhanced;

    Outcome(String original, String enhanced) {
      this.original = original;
      this.enhanced = enhanced;
    }
  }

  private final Admissions admissions;
  private final List<String> units;
  private final MeterRegistry meters;

  AdtResponder(Admissions admissions, List<String> units, MeterRegistry meters) {
    this.admissions = admissions;
    this.units = units;
    this.meters = meters;
  }

  byte[] answer(byte[] bytes, String sender) throws InterruptedException {
    Hl7Message message;
    try {
      message = Hl7Message.parse(bytes);
    } catch (IllegalArgumentException e) {
      count(Outcome.INVALID);
      Segment verdict = new Segment("MSA").set(1, "AE").set(3, Objects.toString(e.getMessage()));
      return Segment.message(List.of(header(""), verdict));
    }
    if (!message.get("MSH", 9).equals("ADT")) {
      return acknowledge(message, Outcome.INVALID, "only ADT messages are taken");
    }
    try {
      Optional<Movement> movement = Movement.in(message, units);
      return movement.isPresent() && admissions.apply(movement.get(), sender)
          ? acknowledge(message, Outcome.APPLIED, "")
          : acknowledge(message, Outcome.UNCHANGED, "no monitored bed changes");
    } catch (IllegalArgumentException e) {
      return acknowledge(message, Outcome.INVALID, Objects.toString(e.getMessage()));
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      return acknowledge(message, Outcome.PUSHED_BACK, "Kafka has not confirmed it; send it again");
    }
  }

  private byte[] acknowledge(Hl7Message message, Outcome outcome, String text) {
    count(outcome);
    Segment header =
        header(message.get("MSH", 9, 2))
            .set(5, message.get("MSH", 3))
            .set(6, message.get("MSH", 4));
    if (message.get("MSH", 12).matches("2(\\.\\d){1,2}")) {
      header.set(11, message.get("MSH", 11)).set(12, message.get("MSH", 12));
    }
    String code = message.get("MSH", 15).equals("AL") ? outcome.enhanced : outcome.original;
    Segment verdict = new Segment("MSA").set(1, code).set(2, message.get("MSH", 10)).set(3, text);
    return Segment.message(List.of(header, verdict));
  }

  private static Segment header(String event) {
    String controlId = UUID.randomUUID().toString().replace("-", "").substring(0, 20);
    return Segment.header(Instant.now(), controlId, "ACK", event, "ACK");
  }

  private void count(Outcome outcome) {
    String label = outcome.name().toLowerCase(Locale.ROOT);
    meters.counter("isoline.gateway.adt.messages", "outcome", label).increment();
  }
}
