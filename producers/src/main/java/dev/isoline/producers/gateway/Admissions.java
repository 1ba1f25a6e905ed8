package dev.isoline.producers.gateway;

import dev.isoline.producers.gateway.Acknowledgements.Outcome;
import dev.isoline.producers.gateway.AdtPlan.Step;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.MovementKind;
import dev.isoline.schemas.avro.PatientMovement;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Takes the movements of one message after another, and writes the commands that they call for. */
final class Admissions {

  /** A patient who comes back later than this is not linked to the earlier stay. */
  private static final Duration ENDED_KEPT = Duration.ofDays(365);

  private final Publisher publisher;
  private final StayBook book;
  private final MovementLog log;
  private final BedNames names;
  private final Supplier<CompletableFuture<Void>> catchUp;
  private final Duration patience;

  /**
   * Joins the parts.
   *
   * @param catchUp completes when the book and the log hold all that their topics hold now
   */
  Admissions(
      Publisher publisher,
      StayBook book,
      MovementLog log,
      BedNames names,
      Supplier<CompletableFuture<Void>> catchUp,
      Duration patience) {
    this.publisher = publisher;
    this.book = book;
    this.log = log;
    this.names = names;
    this.catchUp = catchUp;
    this.patience = patience;
  }

  /** Returns when Kafka has all that follows from the message. */
  synchronized Outcome apply(List<AdtEvent> events, String actor)
      throws ExecutionException, InterruptedException, TimeoutException {
    await(catchUp.get());
    List<Step> steps = new ArrayList<>();
    List<PatientMovement> movements = new ArrayList<>();
    // Both halves of a swap are planned first, so that each leaves from the bed it was in.
    for (AdtEvent event : events) {
      if (!log.isRepeat(event.movement())) {
        place(event);
        if (movesAnybody(event)) {
          steps.addAll(AdtPlan.of(book, log, event, actor));
          movements.add(event.movement());
        }
        doubtAbout(event, actor).ifPresent(steps::add);
      }
    }
    for (Step step : steps) {
      // The audit record goes first: it may stand twice after a retry, but is never missing.
      await(publisher.send(Topic.AUDIT, step.bed(), audit(step)));
      await(publisher.send(Topic.BEDS, step.bed(), step.command()));
    }
    // These go last, so that a message which was only half carried out is not taken for a repeat.
    for (PatientMovement movement : movements) {
      await(publisher.send(Topic.MOVEMENTS, movement.getPatient(), movement));
      book.forgetEndedBefore(movement.getWallMillis() - ENDED_KEPT.toMillis());
    }
    if (steps.stream().anyMatch(step -> step.command().getNeedsAttention())) {
      return Outcome.UNDECIDED;
    }
    return steps.isEmpty() ? Outcome.UNCHANGED : Outcome.APPLIED;
  }

  /** Beds are named only now, because a name may depend on the movements before this one. */
  private void place(AdtEvent event) {
    PatientMovement movement = event.movement();
    String here = names.bed(event.location());
    if (movement.getKind() == MovementKind.DEPARTURE) {
      movement.setFromBed(here);
    } else if (movement.getKind() != MovementKind.MERGE) {
      movement.setFromBed(names.bed(event.priorLocation()));
      movement.setBed(here);
      movement.setLocation(here == null ? List.of() : event.location());
    }
  }

  /**
   * A visit to a clinic does not take a patient out of a bed, nor does a message that names no
   * place.
   */
  private static boolean movesAnybody(AdtEvent event) {
    return switch (event.movement().getKind()) {
      case ARRIVAL -> event.movement().getBed() != null;
      case TRANSFER, CLASS_CHANGE -> !BedNames.plainName(event.location()).isEmpty();
      default -> true;
    };
  }

  private Optional<Step> doubtAbout(AdtEvent event, String actor) {
    PatientMovement movement = event.movement();
    String id = movement.getId() + "-note";
    if (movement.getBed() != null && names.isNewClash(event.location())) {
      String text =
          "Two facilities have a bed "
              + BedNames.plainName(event.location())
              + ". This one's ECG must come as "
              + movement.getBed()
              + ".";
      // It names no stay, since the admission that goes before it makes a new one.
      Step note = AdtPlan.doubt(book.in(movement.getBed()), id, actor, text);
      return Optional.of(
          new Step(
              note.bed(),
              BedCommand.newBuilder(note.command()).setStayId(null).setPatientId(null).build()));
    }
    if (movesAnybody(event) || movement.getKind() == MovementKind.ARRIVAL) {
      return Optional.empty();
    }
    return book.of(event.patient(), movement.getAuthority()).stream()
        .filter(stay -> stay.getEndedMillis() == null)
        .findAny()
        .map(
            stay ->
                AdtPlan.doubt(
                    stay,
                    id,
                    actor,
                    "The hospital's records have changed this patient's visit, and name no place. Check that the patient is still here."));
  }

  private AuditEvent audit(Step step) {
    BedCommand command = step.command();
    Map<String, String> details = new HashMap<>(Map.of("command", command.getId()));
    Optional.ofNullable(command.getPatientId())
        .or(
            () ->
                Optional.ofNullable(command.getStayId())
                    .flatMap(book::find)
                    .map(StayState::getPatientId))
        .ifPresent(patient -> details.put("patient", patient));
    return new AuditEvent(
        command.getActor(),
        command.getAtMillis(),
        switch (command.getAction()) {
          case ADMIT -> "bed.admitted";
          case TRANSFER -> "bed.transferred";
          case RESUME -> "bed.resumed";
          case IDENTIFY -> "bed.identified";
          case NOTE -> "bed.noted";
          default -> "bed.discharged";
        },
        step.bed(),
        details,
        null,
        null);
  }

  private void await(CompletableFuture<?> done)
      throws ExecutionException, InterruptedException, TimeoutException {
    done.get(patience.toMillis(), TimeUnit.MILLISECONDS);
  }
}
