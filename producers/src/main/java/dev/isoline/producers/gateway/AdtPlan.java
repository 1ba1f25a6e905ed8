package dev.isoline.producers.gateway;

import static dev.isoline.producers.gateway.AdtReader.digest;
import static dev.isoline.runtime.stays.StayRecords.DISPLACED;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.isoline.producers.gateway.MovementLog.Identity;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.MovementKind;
import dev.isoline.schemas.avro.PatientMovement;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bed commands that one new movement calls for. A patient belongs where all their movements
 * lead, in the order in which they took place, unless somebody else has been put in that bed since.
 * That depends only on which messages have come, and not on their order. What a clinician did on
 * the ward page stands against every movement that took place before it.
 */
final class AdtPlan {

  record Step(String bed, BedCommand command) {}

  /** A stay that ended as lately as this is one that the topology still holds, or is about to. */
  private static final Duration SURELY_HELD = Duration.ofHours(12);

  private final StayBook book;
  private final MovementLog log;
  private final AdtEvent event;
  private final PatientMovement movement;
  private final String actor;
  private final Set<Identity> patient;
  private final List<Step> steps = new ArrayList<>();
  private List<PatientMovement> movements;

  private AdtPlan(StayBook book, MovementLog log, AdtEvent event, String actor) {
    this.book = book;
    this.log = log;
    this.event = event;
    this.actor = actor;
    movement = event.movement();
    patient = log.joinedWith(MovementLog.identitiesOf(movement));
    movements = log.of(patient);
    MovementLog.insert(movement, movements);
  }

  /** The movement is not yet in the log. */
  static List<Step> of(StayBook book, MovementLog log, AdtEvent event, String actor) {
    var plan = new AdtPlan(book, log, event, actor);
    plan.make();
    return plan.steps;
  }

  /** A note that asks the ward to look at a bed. */
  static Step doubt(StayState stay, String id, String actor, String text) {
    var note =
        BedCommands.about(stay, BedAction.NOTE, actor)
            .setId(id)
            .setNeedsAttention(true)
            .setText(text);
    return new Step(stay.getBed(), note.build());
  }

  private void make() {
    List<StayState> stays =
        (patient.size() == 1 ? book.of(event.patient(), movement.getAuthority()) : book.all())
            .stream()
                .filter(stay -> stay.getPatientId() != null)
                .filter(this::isThePatients)
                .sorted(Comparator.comparingLong(AdtPlan::changedMillis))
                .toList();
    List<StayState> inBeds = stays.stream().filter(stay -> stay.getEndedMillis() == null).toList();
    if (inBeds.size() > 1) {
      inBeds = narrowed(inBeds);
      if (inBeds.size() > 1) {
        inBeds.forEach(
            stay ->
                doubt(
                    stay,
                    "By the hospital's records this patient is also in another monitored bed. Check who is where, and discharge the stay that is wrong."));
        return;
      }
    }
    StayState stay = inBeds.isEmpty() ? last(stays).orElse(null) : inBeds.get(0);
    if (stay != null && !inBeds.isEmpty()) {
      leaveOutVisitsBeside(stay, stays);
    }
    Placement now = placement(stay, movements);
    Placement before =
        placement(stay, movements.stream().filter(each -> !each.equals(movement)).toList());
    if (movement.getKind() == MovementKind.MERGE || !now.equals(before)) {
      follow(stay, now);
    } else if (stay != null && stay.getEndedMillis() == null) {
      passOver(stay, now);
    } else if (stay != null && movement.getBed() != null && isByHand(stay) && now.cause() == null) {
      doubt(
          book.in(movement.getBed()),
          "The hospital's records put a patient in this bed who was discharged here later than that. Nothing was changed.");
    }
    makeWay();
  }

  /**
   * A merge can leave a patient in two beds. A visit that is over gives its bed up, and one visit
   * has one bed. Of two that go on, the movement may name one.
   */
  private List<StayState> narrowed(List<StayState> all) {
    List<StayState> inBeds = new ArrayList<>();
    for (StayState stay : all) {
      String number = stay.getVisit() == null ? "" : digest(stay.getVisit());
      Placement own =
          Placement.UNKNOWN.after(
              movements.stream().filter(each -> number.equals(each.getVisit())).toList());
      PatientMovement cause = own.cause();
      if (cause != null
          && own.bed() == null
          && follows(cause, stay)
          && (!inBeds.isEmpty() || !stay.equals(all.get(all.size() - 1)))) {
        leave(stay, cause, false);
      } else {
        inBeds.add(stay);
      }
    }
    if (inBeds.size() == 1) {
      return inBeds;
    }
    String visit = inBeds.get(0).getVisit();
    if (visit != null && inBeds.stream().allMatch(stay -> visit.equals(stay.getVisit()))) {
      String bed = Placement.UNKNOWN.after(movements).bed();
      StayState kept =
          inBeds.stream().filter(stay -> stay.getBed().equals(bed)).findAny().orElse(inBeds.get(0));
      inBeds.stream().filter(stay -> !stay.equals(kept)).forEach(stay -> discharge(stay, "merged"));
      return List.of(kept);
    }
    List<StayState> named =
        inBeds.stream()
            .filter(
                stay ->
                    (stay.getVisit() == null || movement.getVisit() == null)
                        ? stay.getBed().equals(movement.getFromBed())
                        : digest(stay.getVisit()).equals(movement.getVisit()))
            .toList();
    if (named.size() != 1 || movement.getKind() == MovementKind.MERGE) {
      return inBeds;
    }
    movements =
        movements.stream()
            .filter(each -> Objects.equals(each.getVisit(), movement.getVisit()))
            .toList();
    return named;
  }

  /** What became of a visit that had another bed at the same time says nothing about this one. */
  private void leaveOutVisitsBeside(StayState stay, List<StayState> stays) {
    List<String> beside =
        stays.stream()
            .filter(other -> !StayRecords.agree(other.getVisit(), stay.getVisit()))
            .filter(
                other ->
                    requireNonNullElse(other.getEndedMillis(), Long.MAX_VALUE)
                        > stay.getStartedMillis())
            .map(other -> digest(other.getVisit()))
            .toList();
    movements =
        movements.stream()
            .filter(
                each ->
                    each.getVisit() == null
                        || !beside.contains(each.getVisit())
                        || (each.equals(movement) && each.getBed() != null))
            .toList();
  }

  /**
   * Starts from the stay where its movements are not in the log: it was made by hand, or long ago.
   */
  private Placement placement(@Nullable StayState stay, List<PatientMovement> known) {
    Long eventMillis = stay == null ? null : stay.getEventMillis();
    if (stay == null
        || (eventMillis != null
            && known.stream()
                .anyMatch(
                    each -> each.getEventMillis() == eventMillis && !each.equals(movement)))) {
      return Placement.UNKNOWN.after(known);
    }
    boolean hasBed = stay.getEndedMillis() == null || DISPLACED.equals(stay.getEndedBy());
    Set<String> visits = stay.getVisit() == null ? Set.of() : Set.of(digest(stay.getVisit()));
    return new Placement(hasBed ? stay.getBed() : null, visits, false, null)
        .after(
            known.stream()
                .filter(each -> follows(each, stay) || (hasBed && isTransferFrom(each, stay)))
                .toList());
  }

  private boolean isTransferFrom(PatientMovement each, StayState stay) {
    return each.equals(movement)
        && each.getKind() == MovementKind.TRANSFER
        && stay.getBed().equals(each.getFromBed())
        && stay.getEventMillis() == null
        && each.getWallMillis() >= stay.getStartedMillis() - SURELY_HELD.toMillis();
  }

  private void follow(@Nullable StayState stay, Placement now) {
    PatientMovement cause = now.cause();
    boolean inBed = stay != null && stay.getEndedMillis() == null;
    String bed = now.bed();
    if (cause == null) {
      if (stay != null && inBed) {
        identify(stay, movement);
      }
    } else if (bed == null || isTakenSince(bed, cause)) {
      leave(stay, cause, bed != null);
    } else if (stay != null && inBed && isSameVisit(stay, now)) {
      if (stay.getBed().equals(bed)) {
        identify(stay, cause);
      } else {
        identifyIfMerged(stay, cause);
        add(
            stay.getBed(),
            placing(BedCommands.about(stay, BedAction.TRANSFER, actor).setToBed(bed), cause));
      }
    } else if (stay != null && !inBed && goesOn(stay, now, cause)) {
      BedCommand.Builder resume = BedCommands.resume(stay, bed, actor);
      if (requireNonNull(stay.getEndedMillis()) > resume.getAtMillis() - SURELY_HELD.toMillis()) {
        resume.setStay(null);
      }
      add(stay.getBed(), placing(resume, cause));
      identifyIfMerged(StayState.newBuilder(stay).setBed(bed).build(), cause);
    } else {
      if (stay != null && inBed) {
        discharge(stay, "new_visit");
      }
      arrive(bed, cause, stay);
    }
  }

  private void leave(@Nullable StayState stay, PatientMovement cause, boolean displaced) {
    String reason =
        displaced
            ? DISPLACED
            : cause.getKind() != MovementKind.DEPARTURE
                ? "left_unit"
                : cause.getCancels() ? "cancelled" : "discharge";
    if (stay != null
        && (stay.getEndedMillis() == null || (!displaced && DISPLACED.equals(stay.getEndedBy())))) {
      add(
          stay.getBed(),
          BedCommands.about(stay, BedAction.DISCHARGE, actor)
              .setReason(reason)
              .setEventMillis(cause.getEventMillis()));
    } else if (stay == null && !displaced && !cause.getOutpatient()) {
      unadmittedIn(cause.getFromBed(), cause).ifPresent(unnamed -> discharge(unnamed, reason));
    }
  }

  private void arrive(String bed, PatientMovement cause, @Nullable StayState earlier) {
    // Monitored but never admitted: the baseline and the alerts go along, under the patient's name.
    Optional<StayState> unnamed =
        earlier == null
                && cause.getKind() == MovementKind.TRANSFER
                && !bed.equals(cause.getFromBed())
            ? unadmittedIn(cause.getFromBed(), cause)
            : Optional.empty();
    BedCommand.Builder command =
        unnamed.isPresent()
            ? BedCommands.about(unnamed.get(), BedAction.TRANSFER, actor).setToBed(bed)
            : BedCommands.of(BedAction.ADMIT, actor)
                .setEarlierStayId(earlier == null ? null : earlier.getId());
    add(
        unnamed.map(StayState::getBed).orElse(bed),
        placing(command, cause).setPatientId(patientId()));
  }

  /** The movement changes nothing. The ward is told if it should perhaps have. */
  private void passOver(StayState stay, Placement now) {
    PatientMovement cause = now.cause();
    boolean later =
        cause == null ? follows(movement, stay) : !MovementLog.precedes(movement, cause);
    boolean sameVisit =
        stay.getVisit() == null
            || movement.getVisit() == null
            || now.visits().contains(movement.getVisit());
    if (stay.getBed().equals(movement.getBed())) {
      if (cause == null && sameVisit && !movement.getOutpatient()) {
        identify(stay, movement);
      }
    } else if (later) {
      if (stay.getBed().equals(movement.getFromBed()) && !movement.getOutpatient()) {
        doubt(
            stay,
            "The hospital's records say that this patient has left this bed, but under another visit number. Nothing was changed.");
      }
    } else if (sameVisit
        && (cause == null
            ? isByHand(stay)
            : movement.getRecordedMillis() > cause.getRecordedMillis())) {
      String place =
          movement.getBed() == null ? "out of the monitored beds" : "to " + movement.getBed();
      doubt(
          stay,
          "The hospital's records move this patient "
              + place
              + ", dated before the patient came to this bed. Nothing was changed.");
    }
  }

  /** Whoever had the bed before this movement has left it, even if the newcomer has gone again. */
  private void makeWay() {
    String bed = movement.getBed();
    if (bed == null || steps.stream().anyMatch(step -> bed.equals(destination(step)))) {
      return;
    }
    StayState occupant = book.in(bed);
    if (occupant.getPatientId() == null || isThePatients(occupant)) {
      return;
    }
    boolean earlier =
        occupant.getEventMillis() == null
            ? movement.getWallMillis() > changedMillis(occupant)
            : log.latestInto(bed)
                .map(latest -> !MovementLog.precedes(movement, latest))
                .orElse(follows(movement, occupant));
    if (earlier) {
      add(
          bed,
          BedCommands.about(occupant, BedAction.DISCHARGE, actor)
              .setReason(DISPLACED)
              .setEventMillis(occupant.getEventMillis()));
    } else if (occupant.getEventMillis() == null) {
      doubt(
          occupant,
          "The hospital's records put another patient in this bed, dated before this one came. Nothing was changed.");
    }
  }

  private boolean isTakenSince(String bed, PatientMovement cause) {
    StayState occupant = book.in(bed);
    if (occupant.getPatientId() != null && !isThePatients(occupant)) {
      Long eventMillis = occupant.getEventMillis();
      if (eventMillis == null
          ? cause.getWallMillis() < changedMillis(occupant)
          : cause.getEventMillis() < eventMillis) {
        return true;
      }
    }
    return log.latestInto(bed)
        .filter(
            latest -> !Identity.of(latest).isAmong(patient) && MovementLog.precedes(cause, latest))
        .isPresent();
  }

  /**
   * The stay in a bed that a movement leaves, if nobody is admitted to it and it may be this
   * patient's.
   */
  private Optional<StayState> unadmittedIn(@Nullable String bed, PatientMovement cause) {
    return Optional.ofNullable(bed)
        .filter(
            from ->
                log.latestInto(from)
                    .filter(latest -> MovementLog.precedes(cause, latest))
                    .isEmpty())
        .map(book::in)
        .filter(stay -> !stay.getAdmitted() && stay.getSinceMillis() <= cause.getWallMillis());
  }

  private void identifyIfMerged(StayState stay, PatientMovement cause) {
    if (!patientId().equals(stay.getPatientId())) {
      identify(stay, cause);
    }
  }

  private void identify(StayState stay, PatientMovement cause) {
    BedCommand.Builder command =
        placing(BedCommands.about(stay, BedAction.IDENTIFY, actor), cause)
            .setPatientId(patientId());
    if (!patientId().equals(stay.getPatientId())
        || isNews(command.getAuthority(), stay.getAuthority())
        || isNews(command.getVisit(), stay.getVisit())) {
      // Only a move makes a stay that was placed by hand the feed's.
      add(
          stay.getBed(),
          command.setEventMillis(
              stay.getEventMillis() == null || cause.getBed() == null
                  ? null
                  : cause.getEventMillis()));
    }
  }

  private void discharge(StayState stay, String reason) {
    add(
        stay.getBed(),
        BedCommands.about(stay, BedAction.DISCHARGE, actor)
            .setReason(reason)
            .setEventMillis(movement.getEventMillis()));
  }

  private void doubt(StayState stay, String text) {
    steps.add(doubt(stay, movement.getId() + "-note" + steps.size(), actor, text));
  }

  private BedCommand.Builder placing(BedCommand.Builder command, PatientMovement cause) {
    boolean visitIsKnown =
        movement.getKind() != MovementKind.MERGE
            && Objects.equals(cause.getVisit(), movement.getVisit());
    return command
        .setAuthority(latestMerge().orElse(movement).getAuthority())
        .setVisit(visitIsKnown ? event.visit() : null)
        .setLocation(cause.getLocation())
        .setEventMillis(cause.getEventMillis());
  }

  /** The ids are the same when the message is sent again. An admission's is that of its stay. */
  private void add(String bed, BedCommand.Builder command) {
    BedAction action = command.getAction();
    String authority = requireNonNullElse(movement.getAuthority(), "");
    String id =
        movement.getId()
            + "-"
            + digest(action + "\r" + authority + "\r" + command.getStayId()).substring(0, 8);
    steps.add(new Step(bed, command.setId(id).build()));
  }

  private String patientId() {
    return latestMerge().map(PatientMovement::getSurvivingId).orElse(event.patient());
  }

  private Optional<PatientMovement> latestMerge() {
    return last(movements.stream().filter(each -> each.getKind() == MovementKind.MERGE).toList());
  }

  private boolean isThePatients(StayState stay) {
    return new Identity(digest(stay.getPatientId()), stay.getAuthority()).isAmong(patient);
  }

  private static boolean isSameVisit(StayState stay, Placement now) {
    return stay.getVisit() == null
        || now.visits().isEmpty()
        || now.visits().contains(digest(stay.getVisit()));
  }

  /**
   * Whether a patient who comes to a bed carries on an ended stay, and does not begin a new one.
   */
  private static boolean goesOn(StayState ended, Placement now, PatientMovement cause) {
    if (!isSameVisit(ended, now)
        || "merged".equals(ended.getEndedBy())
        || "cancelled".equals(ended.getEndedBy())) {
      return false;
    }
    return cause.getCancels()
        || (ended.getVisit() != null && cause.getVisit() != null)
        || (DISPLACED.equals(ended.getEndedBy()) && cause.getKind() != MovementKind.ARRIVAL);
  }

  /**
   * Whether a movement took place after what a stay records. Release 0.1.0 recorded no event times.
   */
  private static boolean follows(PatientMovement movement, StayState stay) {
    Long eventMillis = stay.getEventMillis();
    return eventMillis != null
        ? movement.getEventMillis() >= eventMillis
        : !isByHand(stay) || movement.getWallMillis() >= changedMillis(stay);
  }

  private static boolean isByHand(StayState stay) {
    return stay.getEventMillis() == null
        && lastMove(stay).filter(move -> move.getCommandId().startsWith("adt-")).isEmpty();
  }

  private static long changedMillis(StayState stay) {
    return lastMove(stay).map(StayChange::getAtMillis).orElse(stay.getSinceMillis());
  }

  private static Optional<StayChange> lastMove(StayState stay) {
    return last(
        stay.getHistory().stream()
            .filter(
                change ->
                    change.getLimits() == null
                        && change.getKind() != StayChangeKind.IDENTIFIED
                        && !DISPLACED.equals(change.getDetail()))
            .toList());
  }

  private static @Nullable String destination(Step step) {
    return step.command().getAction() == BedAction.ADMIT ? step.bed() : step.command().getToBed();
  }

  private static boolean isNews(@Nullable String told, @Nullable String known) {
    return told != null && !told.equals(known);
  }

  private static <T> Optional<T> last(List<T> list) {
    return list.isEmpty() ? Optional.empty() : Optional.of(list.get(list.size() - 1));
  }
}
