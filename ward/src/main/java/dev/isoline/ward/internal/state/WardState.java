package dev.isoline.ward.internal.state;

import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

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

  private static final int RECORDS_PER_SWEEP = 5000;

  final Map<String, Bed> beds = new HashMap<>();
  final Stays stays = new Stays();
  final AlertBook alerts = new AlertBook();

  /** Rises with every change. Each bed and alert holds the revision of its last. */
  long revision = 1;

  /** The revision at which a bed last left the list, which only a reset can convey. */
  long resetRevision = 1;

  private final InstantSource clock;
  private final Consumer<String> handedOver;
  private boolean commandsRead;
  private int sinceSweep;

  /** {@code handedOver} is told each bed that has gone to another stay. */
  public WardState(InstantSource clock, Consumer<String> handedOver) {
    this.clock = clock;
    this.handedOver = handedOver;
  }

  /** Answers a question about one moment of the ward. The view must not be kept. */
  public synchronized <T> T read(Function<WardView, T> question) {
    var contents = new WardView.Contents(beds, stays, alerts, revision, resetRevision);
    return question.apply(new WardView(contents, clock.millis()));
  }

  public synchronized void acceptCommand(Received<BedCommand> record) {
    BedCommand command = record.value();
    Bed bed = bed(record.key()).orElse(null);
    if (bed == null || !bed.isNew(command.getId())) {
      return;
    }
    long at = arrival(record);
    Stay before = stays.get(bed.stayKey());
    new Occupancy(stays, bed, command, at).apply();
    if (!stays.get(bed.stayKey()).equals(before)) {
      handedOver.accept(bed.id);
    }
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

  /** Until now, a stay that is in no bed may be one whose transfer is half read. */
  public synchronized void commandsRead() {
    commandsRead = true;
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
    Bed bed = bed(record.key()).orElse(null);
    if (bed != null) {
      long at = arrival(record);
      String stayKey = bed.stayKeyOf(event.getStayId(), at);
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
    stays.forget(
        stay -> !inBeds.contains(stay) && (commandsRead || stay.discharged),
        now - TREND_SPAN.toMillis());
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

  private void acceptWindow(Received<IntervalEvent> record, boolean intoTrend) {
    var window = Events.fromAvro(record.value());
    synchronized (this) {
      Bed bed = bed(record.key()).orElse(null);
      if (bed == null) {
        return;
      }
      var measured = new Measured(bed.id, window, arrival(record));
      Stay stay = stays.get(bed.stayKeyOf(record.value().getStayId(), measured.arrivedAt()));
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
    if (++sinceSweep >= RECORDS_PER_SWEEP) {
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
