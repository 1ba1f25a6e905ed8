package dev.isoline.runtime.stays;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Limits;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What can be read from the records of {@code ecg.stays}. A record that was handed out is never
 * changed.
 */
public final class StayRecords {

  /**
   * The {@code endedBy} of a patient whose bed was given to another with no word of where they
   * went.
   */
  public static final String DISPLACED = "displaced";

  /** How long the topology holds an ended stay, with its baseline, in case it is taken up again. */
  public static final Duration ENDED_KEPT = Duration.ofHours(24);

  static {
    // Avro copies nested records only after Topic has told it to trust their classes.
    Topic.STAYS.schema();
  }

  private StayRecords() {}

  /** A bed's stay until somebody is first admitted to it or leaves it. */
  public static StayState first(String bed) {
    return begun("bed " + bed, bed, 0);
  }

  /** The one of a bed's stays that has the bed now. */
  public static StayState present(String bed, Collection<StayState> stays) {
    return stays.stream()
        .filter(stay -> stay.getStatus() == StayStatus.IN_BED && stay.getBed().equals(bed))
        .max(
            Comparator.comparingLong(StayState::getCommandOffset)
                .thenComparingLong(StayState::getSinceMillis))
        .orElseGet(() -> first(bed));
  }

  /** What the ward calls a stay, in addresses and in its own topics. An id may name the patient. */
  public static String keyOf(String id) {
    return UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).toString();
  }

  public static StayState copy(StayState stay) {
    return StayState.newBuilder(stay).build();
  }

  /** The {@code stayId} of its windows and alerts. */
  public static @Nullable String idInResults(StayState stay) {
    return stay.getNamedInResults() ? stay.getId() : null;
  }

  public static boolean hasId(StayState stay, @Nullable String id) {
    return id != null && (stay.getId().equals(id) || stay.getOtherIds().contains(id));
  }

  public static boolean isOf(
      StayState stay, @Nullable String patientId, @Nullable String authority) {
    return patientId != null
        && patientId.equals(stay.getPatientId())
        && agree(authority, stay.getAuthority());
  }

  /** An authority or a visit that is not given agrees with any. */
  public static boolean agree(@Nullable String one, @Nullable String other) {
    return one == null || other == null || one.equals(other);
  }

  /** When the stay last came to a bed, up to a time. */
  static Optional<Long> cameTo(StayState stay, String bed, long untilMillis) {
    List<StayChange> history = stay.getHistory();
    String firstBed = history.isEmpty() ? stay.getBed() : bedBefore(history.get(0));
    Long came =
        firstBed.equals(bed) && stay.getStartedMillis() <= untilMillis
            ? stay.getStartedMillis()
            : null;
    for (StayChange change : history) {
      if (isMove(change) && change.getBed().equals(bed) && change.getAtMillis() <= untilMillis) {
        came = change.getAtMillis();
      }
    }
    return Optional.ofNullable(came);
  }

  static String bedBefore(StayChange change) {
    return isMove(change) && change.getDetail() != null ? change.getDetail() : change.getBed();
  }

  /** The command that takes a moving stay to its new bed, which is its key. */
  public static BedCommand.Builder handover(StayState moving) {
    StayChange move = moving.getHistory().get(moving.getHistory().size() - 1);
    return BedCommand.newBuilder()
        .setId(move.getCommandId())
        .setAction(BedAction.HANDOVER)
        .setActor(move.getActor())
        .setAtMillis(move.getAtMillis())
        .setFromBed(bedBefore(move))
        .setStayId(idInResults(moving))
        .setPatientId(moving.getPatientId())
        .setPatientName(moving.getPatientName())
        .setLimits(moving.getLimits())
        .setStay(moving);
  }

  static StayState begun(String id, String bed, long millis) {
    return StayState.newBuilder()
        .setId(id)
        .setStatus(StayStatus.IN_BED)
        .setBed(bed)
        .setStartedMillis(millis)
        .setSinceMillis(millis)
        .setLimits(Events.toAvro(Limits.DEFAULT))
        .build();
  }

  private static boolean isMove(StayChange change) {
    return change.getKind() == StayChangeKind.TRANSFERRED
        || change.getKind() == StayChangeKind.RESUMED;
  }
}
