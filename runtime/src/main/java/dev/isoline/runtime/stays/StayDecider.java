package dev.isoline.runtime.stays;

import static dev.isoline.runtime.stays.StayRecords.DISPLACED;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.EarlyCommand;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one place that says what a command does to the stays of a bed. It is a pure function of the
 * bed's stays and the command. The topology applies it to every command, and {@link StayBook} to
 * those that no topology has answered yet.
 *
 * <p>It sees one bed, because beds lie on different partitions. So a move has two steps: the old
 * bed makes the stay {@code MOVING}, and a {@code HANDOVER} then puts it in the new one.
 */
public final class StayDecider {

  /**
   * What a command has changed.
   *
   * @param changed the new records, to be published in this order; each that is {@code MOVING}
   *     needs its handover
   * @param present the stay that has the bed afterwards
   * @param arrived whether that stay has just come by this handover
   * @param erased the id of a stay to delete
   */
  public record Decision(
      List<StayState> changed, StayState present, boolean arrived, @Nullable String erased) {}

  private static final int REMEMBERED_COMMANDS = 64;
  private static final int MAX_EARLY_COMMANDS = 64;
  private static final int MAX_OTHER_IDS = 64;
  private static final int MAX_HISTORY = 500;
  private static final int MAX_NAME_LENGTH = 256;

  private final String bed;
  private final long offset;
  private final Collection<StayState> before;
  private final Map<String, StayState> changed = new LinkedHashMap<>();
  private List<EarlyCommand> early;
  private long lastArrivalMillis;
  private StayState present;
  private BedCommand command;
  private long millis;
  private @Nullable String arrivedId;
  private @Nullable String erased;

  private StayDecider(
      String bed, Collection<StayState> stays, BedCommand command, long offset, long millis) {
    this.bed = bed;
    this.offset = offset;
    this.command = command;
    this.millis = millis;
    before = stays;
    present = StayRecords.copy(StayRecords.present(bed, stays));
    early = present.getEarlyCommands();
    lastArrivalMillis = present.getLastArrivalMillis();
  }

  /**
   * Decides a command that has passed {@link StayCommands#check}.
   *
   * @param stays the bed's present stay, if it has had one, and any that ended in it
   * @param millis when the command reached Kafka
   */
  public static Decision decide(
      String bed, Collection<StayState> stays, BedCommand command, long offset, long millis) {
    return new StayDecider(bed, stays, command, offset, millis).decide();
  }

  private Decision decide() {
    List<String> commandIds = present.getCommandIds();
    String id = identity();
    if (id.isEmpty() || !commandIds.contains(id)) {
      commandIds = id.isEmpty() ? commandIds : appended(commandIds, id, REMEMBERED_COMMANDS);
      apply();
    }
    // Even a command that does nothing is answered, by the record of the present stay.
    changing(present);
    changed.remove(erased);
    for (StayState stay : changed.values()) {
      boolean here = isPresent(stay);
      stay.setCommandBed(bed);
      stay.setCommandOffset(offset);
      stay.setCommandIds(here ? commandIds : List.of());
      stay.setLastArrivalMillis(here ? lastArrivalMillis : 0);
      stay.setEarlyCommands(here ? early : List.of());
    }
    return new Decision(
        List.copyOf(changed.values()), present, present.getId().equals(arrivedId), erased);
  }

  /**
   * A handover has the id of its transfer, which may be empty, or have been given to this same bed.
   */
  private String identity() {
    if (command.getAction() != BedAction.HANDOVER) {
      return command.getId();
    }
    String transfer = command.getId().isEmpty() ? "at " + command.getAtMillis() : command.getId();
    return "\thandover " + transfer + " from " + command.getFromBed();
  }

  /** A bed's remembered ids without those of handovers, so that one still to be read will act. */
  public static List<String> withoutHandovers(List<String> commandIds) {
    return commandIds.stream().filter(id -> !id.startsWith("\thandover ")).toList();
  }

  private void apply() {
    switch (command.getAction()) {
      case ADMIT -> admit();
      case HANDOVER -> receive();
      case TRANSFER -> meant().filter(StayDecider::awaitsWord).ifPresent(this::move);
      case RESUME ->
          (command.getStay() == null ? meant() : known().or(this::copyGiven)).ifPresent(this::move);
      case DISCHARGE -> meant().filter(StayDecider::awaitsWord).ifPresent(this::discharge);
      case IDENTIFY -> meant().ifPresent(this::identify);
      case SET_LIMITS -> meant().filter(this::isPresent).ifPresent(this::setLimits);
      case ERASE -> erase();
      default -> {}
    }
  }

  private void admit() {
    StayState old = present;
    boolean samePatient = StayRecords.isOf(old, command.getPatientId(), command.getAuthority());
    if (StayRecords.hasId(old, command.getId())
        || (samePatient && StayRecords.agree(old.getVisit(), command.getVisit()))) {
      describe(changing(old));
      if (!command.getId().isEmpty() && !StayRecords.hasId(old, command.getId())) {
        old.setOtherIds(appended(old.getOtherIds(), command.getId(), MAX_OTHER_IDS));
      }
      return;
    }
    if (before.stream().anyMatch(stay -> StayRecords.hasId(stay, command.getId()))) {
      return;
    }
    present = changing(admitted(command.getId()));
    lastArrivalMillis = Math.max(lastArrivalMillis, millis);
    present.setEarlierStayId(samePatient ? old.getId() : command.getEarlierStayId());
    note(present, StayChangeKind.ADMITTED, null);
    if (old.getPatientId() == null && !old.getLimits().equals(present.getLimits())) {
      present.setLimits(old.getLimits());
      note(present, StayChangeKind.LIMITS_KEPT, whoSetLimits(old)).setLimits(old.getLimits());
    }
    end(old, samePatient ? "new_visit" : whyReplaced(old));
  }

  private void move(StayState stay) {
    String toBed = requireNonNull(command.getToBed());
    boolean leaves = isPresent(stay);
    if (leaves && toBed.equals(bed)) {
      // The sender knows of a handover still to come, which is not to displace this stay.
      changing(stay).setSinceMillis(millis);
      lastArrivalMillis = Math.max(lastArrivalMillis, millis);
      return;
    }
    boolean undone = !leaves && (!DISPLACED.equals(stay.getEndedBy()) || toBed.equals(bed));
    changing(stay).setStatus(StayStatus.MOVING);
    stay.setBed(toBed);
    stay.setSinceMillis(millis);
    stay.setEndedMillis(null);
    stay.setEndedBy(null);
    stay.setLocation(List.of());
    stay.setEventMillis(command.getEventMillis());
    describe(stay);
    note(stay, undone ? StayChangeKind.RESUMED : StayChangeKind.TRANSFERRED, bed);
    if (leaves) {
      vacate();
    }
  }

  private void receive() {
    StayState stay =
        command.getStay() == null ? fromOlderHandover() : StayRecords.copy(command.getStay());
    if (stay.getStatus() == StayStatus.ENDED) {
      // A restore hands over the stays that may yet be taken up again. They take nobody's bed.
      if (!isPresent(stay)) {
        changing(stay);
      }
      return;
    }
    arrivedId = stay.getId();
    if (isPresent(stay)) {
      if (present.getOpenAlerts().isEmpty()) {
        present.setOpenAlerts(stay.getOpenAlerts());
      }
      return;
    }
    changing(stay).setStatus(StayStatus.IN_BED);
    stay.setBed(bed);
    StayState old = present;
    long sentMillis = stay.getSinceMillis();
    long rivalMillis = lastArrivalMillis;
    present = stay;
    applyEarlyCommands(stay);
    // A patient who was sent here later may have overtaken this one, and then had the bed last.
    boolean overtaken = rivalMillis > (isPresent(stay) ? stay.getSinceMillis() : sentMillis);
    lastArrivalMillis = Math.max(lastArrivalMillis, sentMillis);
    if (!overtaken) {
      end(old, whyReplaced(old));
      return;
    }
    if (isPresent(stay)) {
      end(stay, DISPLACED);
    } else {
      changed.remove(present.getId());
    }
    present = old;
  }

  /** Those after a further move of the stay go on waiting, for it may come back. */
  private void applyEarlyCommands(StayState stay) {
    long sentMillis = stay.getSinceMillis();
    BedCommand handover = command;
    long now = millis;
    List<EarlyCommand> waiting = new ArrayList<>();
    for (EarlyCommand each : early) {
      if (!StayRecords.hasId(stay, each.getStayId()) || stay.getStatus() == StayStatus.MOVING) {
        waiting.add(each);
      } else if (each.getArrivedMillis() >= sentMillis) {
        command = StayCommands.fromEarly(each);
        millis = each.getArrivedMillis();
        apply();
      }
    }
    early = waiting;
    command = handover;
    millis = now;
  }

  /** Release 0.1.0 hands over only the ids, the limits and the baseline. */
  private StayState fromOlderHandover() {
    StayState stay = admitted(requireNonNullElse(command.getStayId(), ""));
    stay.setAdmitted(stay.getNamedInResults() || stay.getPatientId() != null);
    stay.setLimits(command.getLimits());
    note(stay, StayChangeKind.TRANSFERRED, command.getFromBed());
    return stay;
  }

  private void discharge(StayState stay) {
    stay.setEventMillis(command.getEventMillis());
    end(stay, requireNonNullElse(command.getReason(), "discharge"));
    if (isPresent(stay)) {
      vacate();
    }
  }

  private void identify(StayState stay) {
    String former = stay.getPatientId();
    changing(stay).setPatientId(command.getPatientId());
    stay.setAdmitted(true);
    describe(stay);
    note(stay, StayChangeKind.IDENTIFIED, stay.getPatientId().equals(former) ? null : former);
  }

  private void setLimits(StayState stay) {
    changing(stay).setLimits(command.getLimits());
    note(stay, StayChangeKind.LIMITS_SET, null).setLimits(command.getLimits());
  }

  private void erase() {
    erased = known().map(StayState::getId).orElse(command.getStayId());
    early = early.stream().filter(each -> !each.getStayId().equals(erased)).toList();
    if (present.getId().equals(erased)) {
      vacate();
    }
  }

  /**
   * The stay that the command is for. A command for one that is still on its way here waits for it.
   */
  private Optional<StayState> meant() {
    if (command.getStayId() == null) {
      // A late or repeated message about one patient must not send the next one away.
      boolean forAnyone = command.getPatientId() == null || present.getPatientId() == null;
      return forAnyone || StayRecords.isOf(present, command.getPatientId(), command.getAuthority())
          ? Optional.of(present)
          : Optional.empty();
    }
    Optional<StayState> stay = known();
    if (stay.filter(this::isPresent).isEmpty()) {
      early = appended(early, StayCommands.toEarly(command, millis), MAX_EARLY_COMMANDS);
    }
    return stay;
  }

  private Optional<StayState> known() {
    String id = command.getStayId();
    return Stream.concat(Stream.of(present), changed.values().stream())
        .filter(stay -> StayRecords.hasId(stay, id))
        .findFirst()
        .or(
            () ->
                before.stream()
                    .filter(stay -> StayRecords.hasId(stay, id))
                    .findFirst()
                    .map(StayRecords::copy));
  }

  /** The sender's copy counts only if the stay has ended: otherwise it has a bed elsewhere. */
  private Optional<StayState> copyGiven() {
    Optional<StayState> given =
        Optional.ofNullable(command.getStay())
            .filter(
                stay ->
                    stay.getStatus() == StayStatus.ENDED
                        && StayRecords.hasId(stay, command.getStayId()))
            .map(StayRecords::copy);
    given.ifPresent(stay -> stay.setOpenAlerts(List.of()));
    return given;
  }

  /** Whether a transfer or a discharge of the stay is still to come. */
  private static boolean awaitsWord(StayState stay) {
    return stay.getStatus() == StayStatus.IN_BED || DISPLACED.equals(stay.getEndedBy());
  }

  private StayState admitted(String id) {
    StayState stay = StayRecords.begun(id.isEmpty() ? madeUpId("admitted") : id, bed, millis);
    stay.setAdmitted(true);
    stay.setNamedInResults(!id.isEmpty());
    stay.setEventMillis(command.getEventMillis());
    describe(stay);
    return stay;
  }

  /** Takes over whatever the command says of the patient. */
  private void describe(StayState stay) {
    if (stay.getPatientId() == null && command.getPatientId() != null) {
      stay.setPatientId(command.getPatientId());
      stay.setAdmitted(true);
    }
    String name = requireNonNullElse(command.getPatientName(), "");
    if (!name.isEmpty()) {
      stay.setPatientName(name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)));
    }
    Optional.ofNullable(command.getAuthority()).ifPresent(stay::setAuthority);
    Optional.ofNullable(command.getVisit()).ifPresent(stay::setVisit);
    Optional.ofNullable(command.getEventMillis()).ifPresent(stay::setEventMillis);
    if (!command.getLocation().isEmpty()) {
      stay.setLocation(command.getLocation());
    }
  }

  private void end(StayState stay, String why) {
    changing(stay).setStatus(StayStatus.ENDED);
    stay.setEndedMillis(millis);
    stay.setEndedBy(why);
    note(stay, StayChangeKind.ENDED, why);
  }

  private void vacate() {
    present = changing(StayRecords.begun(madeUpId("vacant"), bed, millis));
  }

  /** It is the same for every reader of the command. */
  private String madeUpId(String kind) {
    return kind + " " + bed + " " + millis + " " + Integer.toHexString(command.getId().hashCode());
  }

  private StayChange note(StayState stay, StayChangeKind kind, @Nullable String detail) {
    var change =
        new StayChange(
            kind, millis, command.getActor(), stay.getBed(), command.getId(), null, detail);
    stay.setHistory(appended(stay.getHistory(), change, MAX_HISTORY));
    return change;
  }

  private StayState changing(StayState stay) {
    changed.put(stay.getId(), stay);
    return stay;
  }

  private boolean isPresent(StayState stay) {
    return stay.getId().equals(present.getId());
  }

  private static String whyReplaced(StayState stay) {
    return stay.getAdmitted() ? DISPLACED : "admission";
  }

  private static @Nullable String whoSetLimits(StayState stay) {
    return stay.getHistory().stream()
        .filter(change -> change.getKind() == StayChangeKind.LIMITS_SET)
        .reduce((earlier, later) -> later)
        .map(StayChange::getActor)
        .orElse(null);
  }

  private static <T> List<T> appended(List<T> list, T item, int limit) {
    List<T> longer =
        new ArrayList<>(list.subList(Math.max(0, list.size() + 1 - limit), list.size()));
    longer.add(item);
    return longer;
  }
}
