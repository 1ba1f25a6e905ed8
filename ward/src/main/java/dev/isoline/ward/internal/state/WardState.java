package dev.isoline.ward.internal.state;

import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Folds the topics into beds, stays and alerts. It is a function of their records alone, so a
 * restart gives the same ward. Safe for many threads; {@link #read} is how to look at it.
 */
public final class WardState {
  public static final int MAX_BEDS = 10_000;

  /** How far back each topic has to be read. An alert can be open for longer than a trend lasts. */
  public static final Duration TREND_SPAN = Trend.SPAN;

  public static final Duration ALERT_SPAN = Duration.ofDays(30);

  /** A bed with no patient, no alert and no signal for this long is left off the ward view. */
  private static final Duration IDLE = Duration.ofHours(24);

  /** How long an ended stay's record is held. */
  private static final Duration ENDED_SPAN = Duration.ofDays(365);

  /** What a departure flushes out of the pipeline arrives just after it, and is not the next's. */
  private static final long FLUSH_MILLIS = 1000;

  private static final int RECORDS_PER_SWEEP = 5000;

  final Map<String, Bed> beds = new HashMap<>();
  final StayBook book = new StayBook();
  final Stays stays = new Stays();
  final AlertBook alerts = new AlertBook();

  /** Rises with every change. Each bed and alert holds the revision of its last. */
  long revision = 1;

  /** The revision at which a bed last left the list, which only a reset can convey. */
  long resetRevision = 1;

  private final InstantSource clock;
  private final Consumer<String> handedOver;

  /** Notes and baseline resets that wait until it is known whose they are. */
  private final List<Received<BedCommand>> unplaced = new ArrayList<>();

  private boolean commandsRead;
  private int sinceSweep;

  /** {@code handedOver} is told each bed that has gone to another stay. */
  public WardState(InstantSource clock, Consumer<String> handedOver) {
    this.clock = clock;
    this.handedOver = handedOver;
  }

  /** Answers a question about one moment of the ward. The view must not be kept. */
  public synchronized <T> T read(Function<WardView, T> question) {
    var contents = new WardView.Contents(beds, book, stays, alerts, revision, resetRevision);
    return question.apply(new WardView(contents, clock.millis()));
  }

  public synchronized void acceptCommand(Received<BedCommand> record) {
    BedCommand command = record.value();
    book.acceptCommand(record);
    Bed bed = bed(record.key()).orElse(null);
    if (bed == null || !bed.isNew(command.getId())) {
      followStays();
      return;
    }
    long at = arrival(record);
    String label = Objects.requireNonNullElse(command.getLabel(), "");
    if (command.getAction() == BedAction.LABEL
        || (command.getAction() == BedAction.ADMIT && !label.isBlank())) {
      bed.label = label.isBlank() ? bed.id : label;
    } else if (command.getAction() == BedAction.NOTE
        || command.getAction() == BedAction.RESET_BASELINE) {
      unplaced.add(record);
    }
    followStays();
    Optional<Response> response = Response.in(command, at);
    if (response.isPresent() && command.getAlertId() != null) {
      alerts.answer(command.getAlertId(), response.get());
    }
    // Alerts show the bed's label and patient, and their answer.
    for (AlertBook.Entry entry : alerts.all()) {
      if (entry.id.equals(command.getAlertId())
          || (entry.clearedAt == null && entry.bed.equals(bed.id))) {
        entry.revision = ++revision;
      }
    }
    changed(bed, at);
  }

  public synchronized void acceptStay(Received<StayState> record) {
    book.acceptStay(record.value());
    followStays();
  }

  public synchronized void acceptErasure(String stayId) {
    book.acceptErasure(stayId);
    followStays();
  }

  /** Until the commands and the stays have been read to their ends, it is unknown who was where. */
  public synchronized void commandsRead() {
    commandsRead = true;
    followStays();
    sweep();
  }

  /** Takes a window as its bed's present values. */
  public void acceptLatest(Received<IntervalEvent> record) {
    acceptWindow(record, false);
  }

  /** Takes a window into its patient's trend. A bed's windows must come in order. */
  public void acceptHistory(Received<IntervalEvent> record) {
    acceptWindow(record, true);
  }

  public synchronized void acceptAlert(Received<AlertEvent> record) {
    AlertEvent event = record.value();
    // The key is the bed in which the alert was raised, and the patient may have moved since.
    Bed bed = bed(event.getBed()).or(() -> bed(record.key())).orElse(null);
    if (bed != null) {
      long at = arrival(record);
      String stayKey = stayKeyOf(bed.id, event.getStayId(), at - FLUSH_MILLIS);
      stays.get(stayKey).seenIn(bed.id, at);
      var entry = alerts.accept(event.getId(), bed.id, stayKey, Events.fromAvro(event), at);
      entry.closedBy = event.getClosedBy();
      entry.revision = ++revision;
      changed(bed, at);
    }
  }

  /** Notes that a bed is sending. False if the id is no bed's, or one bed too many. */
  public synchronized boolean acceptSignal(String bedId) {
    Bed bed = bed(bedId).orElse(null);
    if (bed != null && !(bed.hasSignal && bed.listed)) {
      bed.hasSignal = true;
      changed(bed, clock.millis());
    }
    return bed != null;
  }

  /** Forgets what has grown too old. Records do this too, so a long rebuild stays bounded. */
  public synchronized void sweep() {
    sinceSweep = 0;
    long now = clock.millis();
    alerts.forget(now - TREND_SPAN.toMillis(), now - ALERT_SPAN.toMillis());
    Set<Stay> inBeds =
        beds.values().stream()
            .flatMap(bed -> stays.find(bed.stayKey()).stream())
            .collect(Collectors.toSet());
    stays.forget(stay -> !inBeds.contains(stay), now - TREND_SPAN.toMillis());
    book.forgetEndedBefore(now - ENDED_SPAN.toMillis());
    Set<String> alerting =
        alerts.all().stream()
            .filter(entry -> entry.clearedAt == null)
            .map(entry -> entry.bed)
            .collect(Collectors.toSet());
    for (Bed bed : beds.values()) {
      boolean idle = !bed.admitted() && bed.activeAt < now - IDLE.toMillis();
      if (bed.listed && idle && !alerting.contains(bed.id)) {
        bed.listed = false;
        resetRevision = ++revision;
      }
    }
  }

  private void followStays() {
    if (!commandsRead) {
      return;
    }
    for (String id : book.takeChanges()) {
      Optional<StayState> now = book.find(id).filter(stay -> stay.getId().equals(id));
      Optional<StayState> before = stays.find(Stays.keyOf(id)).map(stay -> stay.decided);
      now.ifPresentOrElse(this::follow, () -> stays.remove(Stays.keyOf(id)));
      Stream.concat(before.stream(), now.stream())
          .flatMap(StayBook::bedsOf)
          .distinct()
          .flatMap(bed -> bed(bed).stream())
          .forEach(this::follow);
    }
    for (Received<BedCommand> record : unplaced) {
      BedCommand command = record.value();
      long at = arrival(record);
      Stay stay = stays.get(stayKeyOf(record.key(), command.getStayId(), record.timestampMillis()));
      stay.seenIn(record.key(), at);
      stay.note(
          command.getAction() == BedAction.NOTE
              ? new StayEvent(
                  StayEvent.Kind.NOTE,
                  at,
                  Objects.requireNonNullElse(command.getText(), ""),
                  command.getActor())
              : new StayEvent(StayEvent.Kind.BASELINE, at, "Baseline reset", command.getActor()));
    }
    unplaced.clear();
  }

  private void follow(StayState state) {
    Stay stay = stays.get(Stays.keyOf(state.getId()));
    stay.decide(state, id -> bed(id).map(bed -> bed.label).orElse(id));
    // The events of an alert that has been open this long are no longer read from ecg.alerts.
    long unreadBefore = clock.millis() - ALERT_SPAN.minusDays(1).toMillis();
    for (AlertEvent open : state.getOpenAlerts()) {
      if (open.getMadeMillis() < unreadBefore && alerts.find(open.getId()).isEmpty()) {
        alerts.accept(
                    open.getId(),
                    state.getBed(),
                    stay.id,
                    Events.fromAvro(open),
                    open.getMadeMillis())
                .revision =
            ++revision;
      }
    }
  }

  private void follow(Bed bed) {
    StayState before = bed.stay;
    bed.stay = book.in(bed.id);
    if (!bed.stay.getId().equals(before.getId())) {
      bed.hasSignal = false;
      handedOver.accept(bed.id);
    }
    changed(bed, Math.min(bed.stay.getSinceMillis(), clock.millis()));
  }

  /** The stay that a record names, or else the one that had the bed at that time. */
  private String stayKeyOf(String bed, @Nullable String stayId, long millis) {
    return Stays.keyOf(
        stayId == null || stayId.isEmpty()
            ? book.at(bed, millis).getId()
            : book.find(stayId).map(StayState::getId).orElse(stayId));
  }

  private void acceptWindow(Received<IntervalEvent> record, boolean intoTrend) {
    var window = Events.fromAvro(record.value());
    synchronized (this) {
      Bed bed = bed(record.key()).orElse(null);
      if (bed == null) {
        return;
      }
      var measured = new Measured(bed.id, window, arrival(record));
      Stay stay =
          stays.get(
              stayKeyOf(bed.id, record.value().getStayId(), measured.arrivedAt() - FLUSH_MILLIS));
      if (intoTrend) {
        stay.addToTrend(measured);
      }
      if (stay.offerLatest(measured, record.offset()) || intoTrend) {
        changed(bed, measured.arrivedAt());
      }
    }
  }

  private void changed(Bed bed, long at) {
    bed.activeAt = Math.max(bed.activeAt, at);
    bed.listed = true;
    bed.revision = ++revision;
    if (++sinceSweep >= RECORDS_PER_SWEEP && commandsRead) {
      sweep();
    }
  }

  private Optional<Bed> bed(String id) {
    if (!beds.containsKey(id) && isValid(id) && (beds.size() < MAX_BEDS || dropUnlistedBed())) {
      beds.put(id, new Bed(id));
    }
    return Optional.ofNullable(beds.get(id));
  }

  private boolean dropUnlistedBed() {
    Optional<Bed> oldest =
        beds.values().stream()
            .filter(bed -> !bed.listed)
            .min(Comparator.comparingLong(bed -> bed.activeAt));
    oldest.ifPresent(bed -> beds.remove(bed.id));
    return oldest.isPresent();
  }

  private long arrival(Received<?> record) {
    return Math.min(record.timestampMillis(), clock.millis());
  }

  private static boolean isValid(String bedId) {
    try {
      BedIds.checked(bedId);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
