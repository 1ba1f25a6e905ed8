package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.producers.gateway.Acknowledgements.Outcome;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Acts on one HL7 message and writes the acknowledgements that it asks for. */
final class AdtResponder {

  /** Answers the messages of a type other than ADT. */
  interface Handler {
    List<byte[]> answer(Hl7Message message, String sender) throws InterruptedException;
  }

  private final Map<String, Handler> handlers = new TreeMap<>();
  private final Admissions admissions;
  private final AdtReader reader;
  private final MeterRegistry meters;

  AdtResponder(Admissions admissions, AdtReader reader, MeterRegistry meters) {
    this.admissions = admissions;
    this.reader = reader;
    this.meters = meters;
  }

  /** Hands the messages whose MSH-9 is this type to a handler. */
  AdtResponder also(String type, Handler handler) {
    handlers.put(type, handler);
    return this;
  }

  List<byte[]> answer(byte[] bytes, String sender) throws InterruptedException {
    Hl7Message message;
    try {
      message = Hl7Message.parse(bytes);
    } catch (IllegalArgumentException e) {
      count(Outcome.INVALID);
      return Acknowledgements.ofUnreadable(Objects.toString(e.getMessage()));
    }
    Optional<String> refusal = reader.settings().refusalOf(message);
    if (refusal.isPresent()) {
      return acknowledge(message, Outcome.NOT_FOR_US, refusal.get());
    }
    Handler handler = handlers.get(message.get("MSH", 9));
    if (handler != null) {
      return handler.answer(message, sender);
    }
    if (!message.get("MSH", 9).equals("ADT")) {
      String others =
          handlers.keySet().stream().map(type -> ", " + type).collect(Collectors.joining());
      return acknowledge(message, Outcome.INVALID, "only ADT" + others + " messages are taken");
    }
    try {
      List<AdtEvent> events = reader.read(message);
      Outcome outcome = events.isEmpty() ? Outcome.UNCHANGED : admissions.apply(events, sender);
      String text =
          switch (outcome) {
            case UNCHANGED -> "no monitored bed changes";
            case UNDECIDED -> "the ward is asked to check this";
            default -> "";
          };
      return acknowledge(message, outcome, text);
    } catch (IllegalArgumentException e) {
      return acknowledge(message, Outcome.INVALID, Objects.toString(e.getMessage()));
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      return acknowledge(message, Outcome.PUSHED_BACK, "Kafka has not confirmed it; send it again");
    }
  }

  private List<byte[]> acknowledge(Hl7Message message, Outcome outcome, String text) {
    count(outcome);
    return Acknowledgements.of(message, outcome, text);
  }

  private void count(Outcome outcome) {
    String label = outcome.name().toLowerCase(Locale.ROOT);
    meters.counter("isoline.gateway.adt.messages", "outcome", label).increment();
  }
}
