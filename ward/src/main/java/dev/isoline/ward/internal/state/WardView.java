package dev.isoline.ward.internal.state;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.ecg.Alert;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Questions about the ward, asked inside {@code WardState.read}. The answers are immutable. Beds of
 * hidden units are left out, with the stays that are or ended in them and those stays' alerts.
 */
public final class WardView {

  private static final long STRIP_MICROS = 30_000_000;

  /** A sign at a window's end goes on in samples that came before the window was measured. */
  private static final long SIGN_LAG_MICROS = 5_000_000;

  /** The longest that an alert follows the start of its strip, silence aside. */
  private static final long STRIP_DELAY_MILLIS = Duration.ofMinutes(3).toMillis();

  private final WardContents state;
  private final long now;
  private final @Nullable Predicate<String> shownUnits;

  /** With no test of units, every bed is shown. */
  WardView(WardContents state, long now, @Nullable Predicate<String> shownUnits) {
    this.state = state;
    this.now = now;
    this.shownUnits = shownUnits;
  }

  /** Empty for a bed in no unit. */
  public String unitOf(String bed) {
    return state.units.of(bed);
  }

  public boolean shows(String bed) {
    return !bed.equals(BedIds.CANARY) && (shownUnits == null || shownUnits.test(unitOf(bed)));
  }

  /** The beds in use, in the order of their ids. */
  public List<BedStatus> beds() {
    return bedsChangedAfter(0);
  }

  public Optional<BedStatus> bed(String id) {
    return Optional.ofNullable(state.beds.get(id)).filter(bed -> shows(id)).map(this::status);
  }

  /** Every bed that was ever in use, whether it is now or not. */
  public List<BedStatus> knownBeds() {
    return state.beds.keySet().stream().sorted().flatMap(id -> bed(id).stream()).toList();
  }

  /** The record of {@code ecg.stays} behind a stay's key, for a command about that stay. */
  public Optional<StayState> decided(String stayKey) {
    return state.beds.values().stream()
        .filter(bed -> shows(bed.id) && bed.stayKey().equals(stayKey))
        .map(bed -> bed.stay)
        .findAny()
        .or(() -> find(stayKey).map(stay -> stay.decided));
  }

  /** What a readmission of this patient links to. */
  public Optional<String> latestStayId(String patientId) {
    return state.book.of(patientId, null).stream()
        .reduce((earlier, later) -> later)
        .map(StayState::getId);
  }

  public Optional<StaySummary> stay(String key) {
    return find(key).map(this::summaryOf);
  }

  /** The stays that are held and that have a patient or a measurement, in no order. */
  public List<StaySummary> stays() {
    return shownStays()
        .filter(stay -> stay.patient != null || stay.latest() != null)
        .map(this::summaryOf)
        .toList();
  }

  /** The other stays of the same patient, the latest first. */
  public List<StaySummary> othersOf(String key) {
    return find(key).stream()
        .flatMap(this::staysOfPatient)
        .flatMap(other -> stay(Stays.keyOf(other.getId())).stream())
        .filter(other -> !other.id().equals(key))
        .sorted(Comparator.comparingLong(StaySummary::startedAt).reversed())
        .toList();
  }

  public Optional<Measured> latestOf(String key) {
    return find(key).map(Stay::latest);
  }

  public PlacedTrend trend(String key) {
    return find(key).orElse(new Stay(key)).trend.placed();
  }

  public StayChart chart(String key) {
    return find(key).orElse(new Stay(key)).chart(state.protocols);
  }

  /** The bed that a stay was in at a time of the wall clock. */
  public String bedAt(String key, long at) {
    Stay stay = find(key).orElse(new Stay(key));
    return Stream.ofNullable(stay.decided)
        .flatMap(decided -> decided.getHistory().stream())
        .filter(change -> change.getAtMillis() <= at)
        .reduce((earlier, later) -> later)
        .map(StayChange::getBed)
        .orElse(stay.bed());
  }

  /** Those of all stays that are held, in the order of their signing. */
  public List<SignedReading> signedReadings() {
    return shownStays()
        .flatMap(
            stay ->
                stay.entries().stream()
                    .filter(entry -> entry.kind() == ChartEntry.Kind.SIGNED)
                    .map(
                        entry ->
                            new SignedReading(
                                entry.id(),
                                stay.id,
                                state.labelOf(entry.bed()),
                                stay.patient,
                                entry.user(),
                                entry.chartedAt(),
                                Reading.of(entry),
                                entry.corrected(),
                                entry.withdrawal() == null ? null : entry.withdrawal().at())))
        .sorted(Comparator.comparingLong(SignedReading::signedAt))
        .toList();
  }

  /** The open alerts and those that cleared in the last seven days, in no order. */
  public List<AlertCase> alerts() {
    return cases(any -> true, any -> true);
  }

  /** The QT alerts of the canary's bed, which every other question leaves out. */
  public List<AlertCase> canaryAlerts() {
    Bed bed = state.beds.get(BedIds.CANARY);
    return state.alerts.episodes(key -> bed != null && key.equals(bed.stayKey())).stream()
        .flatMap(
            episode ->
                episode.members().stream()
                    .map(entry -> caseOf(episode, entry, BedIds.CANARY, null)))
        .filter(alert -> alert.kind().aboutQt())
        .toList();
  }

  public Optional<AlertCase> alert(String id) {
    return state.alerts.find(id).stream()
        .flatMap(entry -> cases(entry.stayKey::equals, entry::equals).stream())
        .findAny();
  }

  /** The window at which an alert was at its worst. */
  public Optional<Measured> evidenceOf(String alertId) {
    return alert(alertId).flatMap(shown -> state.alerts.find(alertId)).map(entry -> entry.evidence);
  }

  /** The signal that shows why an alert was raised, without any of the bed's last patient. */
  public Optional<StripSpan> stripOf(String alertId) {
    return alert(alertId)
        .flatMap(shown -> state.alerts.find(alertId))
        .map(
            entry -> {
              Alert first = entry.first;
              AlertEntry.Onset onset = entry.onset;
              Alert.Sign sign = entry.worst.sign();
              long silence = first.kind() == Alert.Kind.NO_DATA ? (long) first.limit() : 0;
              long end = onset.micros() - silence * 1000;
              end =
                  sign == null ? end : Math.min(end + SIGN_LAG_MICROS, sign.micros() + 10_000_000);
              long delay = STRIP_DELAY_MILLIS + (onset.micros() - end) / 1000;
              long since =
                  state.stays.find(entry.stayKey).stream()
                      .flatMap(stay -> Stream.ofNullable(stay.decided))
                      .mapToLong(decided -> enteredAt(decided, onset.at()))
                      .max()
                      .orElse(0);
              long from = Math.max(since, onset.at() - delay);
              return new StripSpan(onset.bed(), end - STRIP_MICROS, end, from, onset.at());
            });
  }

  /** When a graver warning sign last took the place of an alert's first one, and of its strip. */
  public Optional<Long> graverSignAt(String alertId) {
    return state
        .alerts
        .find(alertId)
        .filter(entry -> entry.onset.at() > entry.raisedAt)
        .map(entry -> entry.onset.at());
  }

  /** Newest first. */
  public List<WardNotice> notices() {
    return state.notices.unseen().stream()
        .filter(notice -> notice.bed().isEmpty() || shows(notice.bed()))
        .toList();
  }

  /** Revision 0 asks for everything. */
  public Changes changesAfter(long revision) {
    boolean reset =
        revision < state.resetRevision
            || revision > state.revision
            || (shownUnits != null && revision < state.movedRevision);
    if (!reset && revision == state.revision) {
      return new Changes(revision, false, List.of(), List.of());
    }
    List<AlertCase> alerts =
        cases(
            key -> reset || state.stays.find(key).filter(s -> s.revision > revision).isPresent(),
            entry -> entry.clearedAt == null || (!reset && entry.revision > revision));
    return new Changes(state.revision, reset, bedsChangedAfter(reset ? 0 : revision), alerts);
  }

  /** The last stretch of a stay: up to now while it has a bed, otherwise up to its end. */
  public Optional<History> history(String stayKey, Duration span) {
    return find(stayKey).map(stay -> history(stay, span));
  }

  private History history(Stay stay, Duration span) {
    PlacedTrend trend = stay.trend.placed();
    long end = inBed(stay) ? now : stay.activeAt();
    long from = end - span.toMillis();
    List<Reading> points = trend.between(from, Long.MAX_VALUE);
    List<StayEvent> events =
        Stream.of(
                markedOn(stay, trend, end),
                chartedOn(stay),
                trend.changes().stream(),
                alertsOn(stay, trend))
            .flatMap(some -> some)
            .filter(event -> lastsInto(event, from))
            .sorted(Stay.EVENT_ORDER)
            .toList();
    long to =
        Stream.concat(points.stream().map(Reading::end), events.stream().map(StayEvent::at))
            .reduce(end, Math::max);
    return new History(
        stay.patient,
        stay.bed(),
        state.labelOf(stay.bed()),
        from,
        to,
        trend.clockShiftMillis(),
        stay.limits(),
        points,
        events);
  }

  private static boolean lastsInto(StayEvent event, long from) {
    Long until = event.until();
    return event.at() >= from || (event.alert() != null && (until == null || until >= from));
  }

  private Stream<StayEvent> markedOn(Stay stay, PlacedTrend trend, long end) {
    Stream<StayEvent> changes =
        Stream.ofNullable(stay.decided).flatMap(d -> StayChanges.of(d, state::labelOf).stream());
    Stream<StayEvent> outages =
        state.notices.outages().stream()
            .filter(outage -> outage.to() > stay.startedAt() && outage.from() < end)
            .map(outage -> new StayEvent(StayEvent.Kind.OUTAGE, outage.from(), outage.text(), ""));
    return Stream.of(changes, stay.events().stream(), outages)
        .flatMap(some -> some)
        .map(e -> new StayEvent(e.kind(), trend.positionOf(e.at()), e.text(), e.user()));
  }

  private static Stream<StayEvent> chartedOn(Stay stay) {
    return stay.entries().stream()
        .map(
            entry ->
                new StayEvent(
                    switch (entry.kind()) {
                      case DOSE -> StayEvent.Kind.DOSE;
                      case POTASSIUM, MAGNESIUM -> StayEvent.Kind.LAB;
                      case TWELVE_LEAD, SIGNED -> StayEvent.Kind.READING;
                    },
                    entry.at(),
                    entry.text(),
                    entry.user()));
  }

  private Stream<StayEvent> alertsOn(Stay stay, PlacedTrend trend) {
    return cases(stay.id::equals, any -> true).stream()
        .sorted(Comparator.comparing(AlertCase::id))
        .map(
            alert -> {
              AlertEntry entry = state.alerts.find(alert.id()).orElseThrow();
              Long clearedAt = entry.clearedAt;
              return new StayEvent(
                  StayEvent.Kind.ALERT,
                  trend.positionOf(entry.raisedIn, entry.first.raisedMicros(), entry.raisedAt),
                  clearedAt == null
                      ? null
                      : trend.positionOf(entry.bed, entry.latest.timeMicros(), clearedAt),
                  "",
                  "",
                  alert);
            });
  }

  private List<BedStatus> bedsChangedAfter(long revision) {
    return state.beds.values().stream()
        .filter(bed -> bed.listed && bed.revision > revision && shows(bed.id))
        .sorted(Comparator.comparing(bed -> bed.id))
        .map(this::status)
        .toList();
  }

  private BedStatus status(Bed bed) {
    Stay stay = stayOf(bed);
    boolean left = bed.hadOnlyLeftover(stay.latest(), now);
    Measured latest = left ? null : stay.latest();
    List<DoseReview> doses = stay.chart(state.protocols).doses();
    return new BedStatus(
        bed.id,
        state.labelOf(bed.id),
        unitOf(bed.id),
        stay.id,
        stay.patient,
        left || (!bed.admitted() && !bed.hasSignal && latest == null),
        Events.fromAvro(bed.stay.getLimits()),
        latest,
        left ? null : stay.latestWithQt(),
        bed.outdates(latest),
        stay.recentQtcMillis(),
        doses.stream()
            .reduce((earlier, later) -> hides(later, earlier) ? later : earlier)
            .orElse(null));
  }

  /** A dose of a drug with no protocol does not take the place of a load that is under way. */
  private static boolean hides(DoseReview later, DoseReview earlier) {
    return !later.source().isEmpty()
        || earlier.source().isEmpty()
        || later.dose().at() > earlier.dose().at() + Duration.ofDays(1).toMillis();
  }

  private Stay stayOf(Bed bed) {
    Stay stay = state.stays.get(bed.stayKey());
    if (stay.bed().isEmpty()) {
      stay.decide(bed.stay);
    }
    return stay;
  }

  private Optional<Stay> find(String key) {
    return state.stays.find(key).filter(stay -> !stay.bed().isEmpty() && shows(stay.bed()));
  }

  private Stream<Stay> shownStays() {
    return state.stays.all().stream().filter(stay -> !stay.bed().isEmpty() && shows(stay.bed()));
  }

  private boolean inBed(Stay stay) {
    Bed bed = state.beds.get(stay.bed());
    StayState decided = stay.decided;
    return (bed != null && bed.stayKey().equals(stay.id))
        || (decided != null && decided.getStatus() == StayStatus.MOVING);
  }

  private StaySummary summaryOf(Stay stay) {
    Long decidedEnd = stay.decided == null ? null : stay.decided.getEndedMillis();
    Long endedAt = inBed(stay) ? null : requireNonNullElse(decidedEnd, stay.activeAt());
    boolean canReturn =
        decidedEnd != null
            && staysOfPatient(stay)
                .reduce((earlier, later) -> later)
                .filter(last -> Stays.keyOf(last.getId()).equals(stay.id))
                .isPresent();
    return new StaySummary(
        stay.id,
        stay.patient,
        stay.bed(),
        state.labelOf(stay.bed()),
        unitOf(stay.bed()),
        Math.min(stay.startedAt(), now),
        endedAt,
        canReturn);
  }

  private Stream<StayState> staysOfPatient(Stay stay) {
    return stay.patient == null || stay.decided == null
        ? Stream.empty()
        : state.book.of(stay.patient.id(), stay.decided.getAuthority()).stream();
  }

  /** When a stay came to the bed that it had at a time. */
  private static long enteredAt(StayState stay, long at) {
    return stay.getHistory().stream()
        .filter(
            change -> change.getLimits() == null && change.getKind() != StayChangeKind.IDENTIFIED)
        .mapToLong(StayChange::getAtMillis)
        .filter(when -> when < at)
        .max()
        .orElse(Math.min(at, stay.getStartedMillis()));
  }

  private List<AlertCase> cases(Predicate<String> stayKeys, Predicate<AlertEntry> wanted) {
    List<AlertCase> cases = new ArrayList<>();
    for (Episode episode : state.alerts.episodes(stayKeys)) {
      for (AlertEntry entry : episode.members()) {
        Optional<Stay> stay = state.stays.find(entry.stayKey).filter(s -> !s.bed().isEmpty());
        // Rights go by where the patient is now, whichever bed an old alert names.
        String place = stay.map(Stay::bed).orElse(entry.bed);
        if (wanted.test(entry) && shows(place)) {
          cases.add(caseOf(episode, entry, place, stay.map(found -> found.patient).orElse(null)));
        }
      }
    }
    return cases;
  }

  private AlertCase caseOf(
      Episode episode, AlertEntry entry, String place, @Nullable Patient patient) {
    Episode.Standing standing = episode.standingOf(entry);
    String bed = entry.clearedAt == null ? place : entry.bed;
    return new AlertCase(
        entry.id,
        bed,
        state.labelOf(bed),
        entry.stayKey,
        patient,
        entry.kind(),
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
        standing.response(),
        episode.answers().stream().map(Episode.Given::response).toList(),
        standing.askedAgainAt(),
        episode.id(),
        episode.leading().equals(entry),
        unitOf(place));
  }
}
