package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Limits;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Questions about the ward, asked inside {@code WardState.read}. The answers are immutable. */
public final class WardView {
  record Contents(
      Map<String, Bed> beds,
      StayBook book,
      Stays stays,
      AlertBook alerts,
      long revision,
      long resetRevision) {}

  private final Contents state;
  private final long now;

  WardView(Contents state, long now) {
    this.state = state;
    this.now = now;
  }

  /** The beds in use, in the order of their ids. */
  public List<BedStatus> beds() {
    return bedsChangedAfter(0);
  }

  public Optional<BedStatus> bed(String id) {
    return Optional.ofNullable(state.beds.get(id)).map(this::status);
  }

  /**
   * The record of {@code ecg.stays} behind a stay's key, for {@code BedCommands.about} and {@code
   * resume}.
   */
  public Optional<StayState> decided(String stayKey) {
    return state
        .stays
        .find(stayKey)
        .map(stay -> stay.decided)
        .or(
            () ->
                state.beds.values().stream()
                    .filter(bed -> bed.stayKey().equals(stayKey))
                    .map(bed -> bed.stay)
                    .findAny());
  }

  /** What a readmission of this patient links to. */
  public Optional<String> latestStayId(String patientId) {
    return state.book.of(patientId, null).stream()
        .reduce((earlier, later) -> later)
        .map(StayState::getId);
  }

  /** The open alerts and those that cleared in the last seven days, in no order. */
  public List<AlertCase> alerts() {
    return state.alerts.all().stream().map(this::caseOf).toList();
  }

  public Optional<AlertCase> alert(String id) {
    return state.alerts.find(id).map(this::caseOf);
  }

  /** The window at which an alert was at its worst. */
  public Optional<Measured> evidenceOf(String alertId) {
    return state.alerts.find(alertId).map(entry -> entry.evidence);
  }

  /** Revision 0 asks for everything. */
  public Changes changesAfter(long revision) {
    boolean reset = revision < state.resetRevision || revision > state.revision;
    if (!reset && revision == state.revision) {
      return new Changes(revision, false, List.of(), List.of());
    }
    List<AlertCase> alerts =
        state.alerts.all().stream()
            .filter(entry -> reset ? entry.clearedAt == null : entry.revision > revision)
            .map(this::caseOf)
            .toList();
    return new Changes(state.revision, reset, bedsChangedAfter(reset ? 0 : revision), alerts);
  }

  /** Everybody with a stay that is still held, discharged or not. */
  public List<Patient> patients() {
    return state.stays.all().stream()
        .flatMap(stay -> Stream.ofNullable(stay.patient))
        .distinct()
        .toList();
  }

  /** A patient's readings over all stays that are still held, on the ward's clock, oldest first. */
  public List<Reading> readings(String patientId, long from, long to) {
    return state.stays.all().stream()
        .filter(stay -> stay.patient != null && stay.patient.id().equals(patientId))
        .flatMap(stay -> stay.trend.between(from, to).stream())
        .sorted(Comparator.comparingLong(Reading::start))
        .toList();
  }

  /** The last stretch of a stay: up to now while it has a bed, otherwise up to its end. */
  public Optional<History> history(String stayKey, Duration span) {
    return state.stays.find(stayKey).map(stay -> history(stay, span));
  }

  private History history(Stay stay, Duration span) {
    Bed bed = state.beds.get(stay.bed());
    boolean inBed = bed != null && stay.equals(stayOf(bed));
    long end = inBed ? now : stay.activeAt();
    long from = end - span.toMillis();
    List<Reading> points = stay.trend.between(from, Long.MAX_VALUE);
    List<StayEvent> events =
        Stream.concat(markedOn(stay), alertsOn(stay))
            .filter(event -> lastsInto(event, from))
            .sorted(Comparator.comparingLong(StayEvent::at))
            .toList();
    long to =
        Stream.concat(points.stream().map(Reading::end), events.stream().map(StayEvent::at))
            .reduce(end, Math::max);
    Limits measuredUnder = stay.latest == null ? Limits.DEFAULT : stay.latest.window().limits();
    return new History(
        stay.patient,
        stay.bed(),
        bed == null ? stay.bed() : bed.label,
        from,
        to,
        stay.trend.clockShiftMillis(),
        stay.decided == null ? measuredUnder : Events.fromAvro(stay.decided.getLimits()),
        points,
        events);
  }

  private static boolean lastsInto(StayEvent event, long from) {
    Long until = event.until();
    return event.at() >= from || (event.alert() != null && (until == null || until >= from));
  }

  private static Stream<StayEvent> markedOn(Stay stay) {
    return stay.events().stream()
        .map(e -> new StayEvent(e.kind(), stay.trend.positionOf(e.at()), e.text(), e.user()));
  }

  private Stream<StayEvent> alertsOn(Stay stay) {
    return state.alerts.all().stream()
        .filter(entry -> stay.equals(state.stays.find(entry.stayKey).orElse(null)))
        .map(
            entry -> {
              Long clearedAt = entry.clearedAt;
              return new StayEvent(
                  StayEvent.Kind.ALERT,
                  stay.trend.positionOf(entry.latest.raisedMicros(), entry.raisedAt),
                  clearedAt == null
                      ? null
                      : stay.trend.positionOf(entry.latest.timeMicros(), clearedAt),
                  "",
                  "",
                  caseOf(entry));
            });
  }

  private List<BedStatus> bedsChangedAfter(long revision) {
    return state.beds.values().stream()
        .filter(bed -> bed.listed && bed.revision > revision)
        .sorted(Comparator.comparing(bed -> bed.id))
        .map(this::status)
        .toList();
  }

  private BedStatus status(Bed bed) {
    Stay stay = stayOf(bed);
    return new BedStatus(
        bed.id,
        bed.label,
        stay.id,
        stay.patient,
        !bed.admitted() && !bed.hasSignal && stay.latest == null,
        Events.fromAvro(bed.stay.getLimits()),
        stay.latest,
        stay.latestWithQt,
        stay.trend.recentQtcMillis());
  }

  private Stay stayOf(Bed bed) {
    Stay stay = state.stays.get(bed.stayKey());
    if (stay.bed().isEmpty()) {
      stay.seenIn(bed.id, bed.activeAt);
    }
    return stay;
  }

  private AlertCase caseOf(AlertBook.Entry entry) {
    Bed bed = state.beds.get(entry.bed);
    Optional<Stay> stay = state.stays.find(entry.stayKey);
    return new AlertCase(
        entry.id,
        entry.bed,
        bed == null ? entry.bed : bed.label,
        stay.map(found -> found.id).orElse(entry.stayKey),
        stay.map(found -> found.patient).orElse(null),
        entry.latest.kind(),
        entry.latest.kindName(),
        entry.worst.title(),
        entry.worst.text(),
        entry.worst.advice(),
        entry.raisedAt,
        entry.clearedAt,
        entry.closedBy,
        (float) entry.latest.value(),
        (float) entry.worst.value(),
        (float) entry.worst.limit(),
        entry.worst.wideQrs(),
        state.alerts.responseTo(entry));
  }
}
