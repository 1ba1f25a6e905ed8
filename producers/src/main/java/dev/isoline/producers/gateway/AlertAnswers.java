package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.AlertAcceptance;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.producers.gateway.Acknowledgements.Outcome;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Acknowledges the alerts that people accept at an alarm manager.
 *
 * @param sync completes when the stays are up to date
 */
record AlertAnswers(
    Publisher publisher,
    StayBook stays,
    Supplier<CompletableFuture<Void>> sync,
    Duration patience) {
  private static final int MAX_ACTOR_LENGTH = 200;

  List<byte[]> answer(Hl7Message message, String sender) throws InterruptedException {
    try {
      Optional<AlertAcceptance> acceptance = AlertAcceptance.in(message);
      return acceptance.isPresent() && acknowledge(acceptance.get(), sender)
          ? Acknowledgements.of(message, Outcome.APPLIED, "")
          : Acknowledgements.of(message, Outcome.UNCHANGED, "no open alert was accepted");
    } catch (IllegalArgumentException e) {
      return Acknowledgements.of(message, Outcome.INVALID, Objects.toString(e.getMessage()));
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      return Acknowledgements.of(
          message, Outcome.PUSHED_BACK, "Kafka has not confirmed it; send it again");
    }
  }

  private boolean acknowledge(AlertAcceptance acceptance, String sender)
      throws InterruptedException, ExecutionException, TimeoutException {
    await(sync.get());
    String id = acceptance.alertId();
    Optional<StayState> found =
        stays.all().stream()
            .filter(stay -> stay.getOpenAlerts().stream().anyMatch(open -> open.getId().equals(id)))
            .findAny();
    if (found.isEmpty()) {
      return false;
    }
    StayState stay = found.get();
    String named = acceptance.person().isEmpty() ? sender : acceptance.person() + " via " + sender;
    String actor = named.substring(0, Math.min(named.length(), MAX_ACTOR_LENGTH));
    BedCommand command =
        BedCommands.about(stay, BedAction.ACKNOWLEDGE, actor).setAlertId(id).build();
    var details =
        Map.of(
            "alert",
            id,
            "command",
            command.getId(),
            "patient",
            Objects.requireNonNullElse(stay.getPatientId(), ""));
    var audited =
        AuditEvent.newBuilder()
            .setActor(actor)
            .setAtMillis(command.getAtMillis())
            .setAction("alert.acknowledged")
            .setSubject(stay.getBed())
            .setDetails(details)
            .build();
    await(publisher.send(Topic.AUDIT, stay.getBed(), audited));
    await(publisher.send(Topic.BEDS, stay.getBed(), command));
    return true;
  }

  private void await(CompletableFuture<?> work)
      throws InterruptedException, ExecutionException, TimeoutException {
    work.get(patience.toMillis(), TimeUnit.MILLISECONDS);
  }
}
