package dev.isoline.producers.gateway;

import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Turns a movement into the bed commands that make it true. It goes by the patient, so that a late
 * discharge never clears the bed of whoever has come since.
 */
final class Admissions {
  private record Step(String bed, BedCommand command) {}

  private final Publisher publisher;
  private final Occupancy occupancy;
  private final Supplier<CompletableFuture<Void>> catchUp;
  private final Duration patience;

  /**
   * Joins the parts.
   *
   * @param catchUp completes when the occupancy holds all that the topic holds now
   */
  Admissions(
      Publisher publisher,
      Occupancy occupancy,
      Supplier<CompletableFuture<Void>> catchUp,
      Duration patience) {
    this.publisher = publisher;
    this.occupancy = occupancy;
    this.catchUp = catchUp;
    this.patience = patience;
  }

  /** Returns when Kafka has the commands, and says whether any were needed. */
  synchronized boolean apply(Movement movement, String actor)
      throws ExecutionException, InterruptedException, TimeoutException {
    await(catchUp.get());
    List<Step> steps = occupancy.hasSeen(movement.id()) ? List.of() : plan(movement, actor);
    for (Step step : steps) {
      // The audit record goes first: it may stand twice after a retry, but is never missing.
      await(publisher.send(Topic.AUDIT, step.bed(), audit(step, movement)));
      await(publisher.send(Topic.BEDS, step.bed(), step.command()));
    }
    return !steps.isEmpty();
  }

  private List<Step> plan(Movement movement, String actor) {
    String known = occupancy.bedOf(movement.patient()).orElse(null);
    String stated = movement.from();
    // The stated bed counts only if nobody else is admitted to it.
    boolean statedIsFree = stated != null && occupancy.patientIn(stated).isEmpty();
    String from = known == null && statedIsFree ? stated : known;
    String to = movement.to();
    if (to == null) {
      return from == null
          ? List.of()
          : List.of(new Step(from, command(BedAction.DISCHARGE, movement, actor).build()));
    }
    if (to.equals(known)) {
      return List.of();
    }
    if (from == null || from.equals(to)) {
      return List.of(new Step(to, command(BedAction.ADMIT, movement, actor).build()));
    }
    var transfer =
        new Step(from, command(BedAction.TRANSFER, movement, actor).setToBed(to).build());
    if (known != null) {
      return List.of(transfer);
    }
    // Monitored but never admitted: name the patient first, so that the baseline goes along.
    var admit = command(BedAction.ADMIT, movement, actor).setId(movement.id() + "-admit");
    return List.of(new Step(from, admit.build()), transfer);
  }

  private static BedCommand.Builder command(BedAction action, Movement movement, String actor) {
    return BedCommands.of(action, actor).setId(movement.id()).setPatientId(movement.patient());
  }

  private static AuditEvent audit(Step step, Movement movement) {
    BedCommand command = step.command();
    return new AuditEvent(
        command.getActor(),
        command.getAtMillis(),
        switch (command.getAction()) {
          case ADMIT -> "bed.admitted";
          case TRANSFER -> "bed.transferred";
          default -> "bed.discharged";
        },
        step.bed(),
        Map.of("patient", movement.patient(), "command", command.getId()),
        null,
        null);
  }

  private void await(CompletableFuture<?> done)
      throws ExecutionException, InterruptedException, TimeoutException {
    done.get(patience.toMillis(), TimeUnit.MILLISECONDS);
  }
}
