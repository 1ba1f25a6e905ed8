package dev.isoline.ward.internal.state;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Window;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.signal.DeviceBook;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.ChartRecord;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Folds the topics into beds, stays and alerts. It is a function of their records alone, so a
 * restart gives the same ward. Safe for many threads; {@link #read} is how to look at it.
 */
public final class WardState {
  /** Signal alone adds no bed beyond this many. A window, an alert or a command always does. */
  public static final int MAX_BEDS = 10_000;

  public static final int MAX_CHART_ENTRIES = 2000;
  public static final String NOTICE_SEEN = "notice.seen";

  public static final List<Setting> SETTINGS =
      Stream.concat(Stream.of(Units.BEDS), DrugProtocols.SETTINGS.stream()).toList();

  /** How far back each topic has to be read. An alert can be open for longer than a trend lasts. */
  public static final Duration TREND_SPAN = Trend.SPAN;

  public static final Duration ALERT_SPAN = Duration.ofDays(30);

  /** A bed with no patient, no alert and no signal for this long is left off the ward view. */
  private static final Duration IDLE = Duration.ofHours(24);

  /** How long an ended stay's record is held. */
  private static final Duration ENDED_SPAN = Duration.ofDays(365);

  /** What a departure flushes out of the pipeline arrives just after it, and is not the next's. */
  private static final long FLUSH_MILLIS = 1000;

  private static final int RECORDS_PER_SWEEP = 20_000;

  /** The blocks of trend that changed, and for each partition the offset that they reach to. */
  public record Unsaved(List<Supplier<TrendBlock>> blocks, Map<Integer, Long> readTo) {}

  final WardContents ward;
  private final DeviceBook devices;

  private final InstantSource clock;
  private final Consumer<String> handedOver;
  private final Map<Integer, Long> readTo = new HashMap<>();

  /** Commands for the trend that wait until it is known whose they are. */
  private final List<Received<BedCommand>> unplaced = new ArrayList<>();

  private boolean commandsRead;
  private boolean alertsRead;
  private int sinceSweep;

  /** With no units, and the shipped protocols. */
  public WardState(InstantSource clock, Consumer<String> handedOver) {
    this(clock, handedOver, Settings.of(Map.of()));
  }

  /** {@code handedOver} is told each bed that has gone to another stay. */
  public WardState(InstantSource clock, Consumer<String> handedOver, Settings settings) {
    this.clock = clock;
    this.handedOver = handedOver;
    ward = new WardContents(settings);
    devices = new DeviceBook(ward.book);
  }

  public DeviceBook devices() {
    return devices;
  }

  public synchronized boolean knows(String bed) {
    return ward.beds.containsKey(bed);
  }

  public DrugProtocols protocols() {
    return ward.protocols;
  }

  /** Answers a question about one moment of the ward. The view must not be kept. */
  public synchronized <T> T read(Function<WardView, T> question) {
    return question.apply(new WardView(ward, clock.millis(), null));
  }

  /** The same, about only the units that pass a test. */
  public synchronized <T> T read(Predicate<String> units, Function<WardView, T> question) {
    return question.apply(new WardView(ward, clock.millis(), units));
  }

  /** Whether a window belongs to the stay with this key. */
  public synchronized boolean isOf(String stayKey, Received<IntervalEvent> window) {
    return stayKeyOf(window.key(), window.value().getStayId(), arrival(window) - FLUSH_MILLIS)
        .equals(stayKey);
  }

  public synchronized void acceptCommand(Received<BedCommand> record) {
    BedCommand command = record.value();
    ward.book.acceptCommand(record);
    Bed bed = bed(record.key()).orElse(null);
    if (bed == null || !bed.isNew(command.getId())) {
      followStays();
      return;
    }
    long at = arrival(record);
    String label = requireNonNullElse(command.getLabel(), "");
    if (command.getAction() == BedAction.LABEL
        || (command.getAction() == BedAction.ADMIT && !label.isBlank())) {
      ward.count(bed, -1);
      bed.label = label.isBlank() ? bed.id : label;
      ward.count(bed, 1);
      ward.stays.find(bed.stayKey()).ifPresent(stay -> stay.revision = ++ward.revision);
    } else if (CommandEvents.of(command, at).isPresent()) {
      unplaced.add(record);
    }
    followStays();
    Optional<Response> response = Response.in(command, at);
    if (response.isPresent() && command.getAlertId() != null) {
      ward.alerts.answer(command.getAlertId(), response.get());
      ward.alerts.find(command.getAlertId()).ifPresent(this::changed);
    }
    changed(bed, at);
  }

  public synchronized void acceptStay(Received<StayState> record) {
    ward.book.acceptStay(record.value());
    followStays();
  }

  public synchronized void acceptErasure(String stayId) {
    ward.book.acceptErasure(stayId);
    followStays();
  }

  public synchronized void acceptChart(Received<ChartRecord> record) {
    Stay stay = ward.stays.get(Stays.keyOf(record.key()));
    stay.chart(record.value());
    showAgain(stay);
  }

  /** Takes the outages, and who has seen which notice. */
  public synchronized void acceptAudit(AuditEvent event) {
    Map<String, String> details = event.getDetails();
    if (event.getAction().equals("monitoring.interrupted")) {
      ward.notices.interrupted(
          Long.parseLong(details.get("fromMillis")), Long.parseLong(details.get("toMillis")));
    } else if (event.getAction().equals(NOTICE_SEEN)) {
      ward.notices.seen(details.getOrDefault("notice", ""), Long.parseLong(details.get("at")));
    }
  }

  /** Until the commands and the stays have been read to their ends, it is unknown who was where. */
  public synchronized void commandsRead() {
    commandsRead = true;
    followStays();
    sweep();
  }

  /** {@code ecg.alerts} has been read to its end. */
  public synchronized void alertsRead() {
    alertsRead = true;
    ward.book.all().forEach(this::takeUnreadAlerts);
  }

  /** Takes a window as its bed's present values. */
  public void acceptLatest(Received<IntervalEvent> record) {
    acceptWindow(record, false);
  }

  /** Takes a window into its patient's trend. A bed's windows must come in order. */
  public void acceptHistory(Received<IntervalEvent> record) {
    acceptWindow(record, true);
  }

  /** Takes a block of {@code ecg.trends}. All are read before the windows that follow them. */
  public synchronized void restore(TrendBlock saved) {
    long at = saved.getPoints().get(saved.getPoints().size() - 1).getArrivedMillis();
    if (at >= clock.millis() - TREND_SPAN.toMillis()) {
      Stay stay = ward.stays.get(saved.getStay());
      stay.restore(saved);
      bed(saved.getBed()).ifPresent(bed -> changed(bed, at));
      showAgain(stay);
    }
  }

  public synchronized Unsaved takeUnsaved() {
    return new Unsaved(
        ward.stays.all().stream()
            .flatMap(stay -> stay.trend.takeUnsaved(stay.id).stream())
            .toList(),
        Map.copyOf(readTo));
  }

  public synchronized void acceptAlert(Received<AlertEvent> record) {
    AlertEvent event = record.value();
    // The key is the bed in which the alert was raised, and the patient may have moved since.
    Bed bed = bed(event.getBed()).or(() -> bed(record.key())).orElse(null);
    if (bed != null) {
      long at = arrival(record);
      String stayKey = stayKeyOf(bed.id, event.getStayId(), at - FLUSH_MILLIS);
      ward.stays.get(stayKey).seenIn(bed.id, at);
      changed(ward.alerts.accept(event, bed.id, stayKey, at));
      changed(bed, at);
    }
  }

  /** Notes that a bed is sending. False if the id is no bed's, or one bed too many. */
  public synchronized boolean acceptSignal(String bedId, Chunk chunk, @Nullable String device) {
    Bed bed = (knows(bedId) || ward.beds.size() < MAX_BEDS) ? bed(bedId).orElse(null) : null;
    if (bed != null) {
      Measured latest = ward.stays.find(bed.stayKey()).map(Stay::latest).orElse(null);
      boolean outdated = bed.outdates(latest);
      bed.flow.accept(chunk, device, clock.millis());
      boolean left = bed.hadOnlyLeftover(latest, clock.millis());
      bed.signalAt = clock.millis();
      if (left || !bed.hasSignal || !bed.listed || outdated != bed.outdates(latest)) {
        bed.hasSignal = true;
        changed(bed, clock.millis());
      }
    }
    return bed != null;
  }

  /** Forgets what has grown too old. Records do this too, so a long rebuild stays bounded. */
  public synchronized void sweep() {
    if (!commandsRead) {
      return;
    }
    sinceSweep = 0;
    long now = clock.millis();
    long oldest = now - TREND_SPAN.toMillis();
    ward.alerts.forget(oldest, alertsRead ? now - ALERT_SPAN.toMillis() : Long.MIN_VALUE);
    ward.notices.forget(oldest);
    Set<String> inBeds = ward.beds.values().stream().map(Bed::stayKey).collect(Collectors.toSet());
    ward.stays.forget(stay -> !inBeds.contains(stay.id), oldest);
    ward.stays.all().forEach(stay -> stay.trend.forget(oldest));
    ward.book.forgetEndedBefore(now - ENDED_SPAN.toMillis());
    Set<String> alerting =
        ward.alerts.all().stream()
            .filter(entry -> entry.clearedAt == null)
            .map(entry -> entry.bed)
            .collect(Collectors.toSet());
    for (Bed bed : ward.beds.values()) {
      boolean left =
          bed.hadOnlyLeftover(ward.stays.find(bed.stayKey()).map(Stay::latest).orElse(null), now);
      if (left != bed.left) {
        bed.left = left;
        bed.revision = ++ward.revision;
      }
      boolean idle = !bed.admitted() && bed.activeAt < now - IDLE.toMillis();
      if (bed.listed && idle && !alerting.contains(bed.id)) {
        bed.listed = false;
        ward.resetRevision = ++ward.revision;
      }
    }
    dropUnlistedBeds();
  }

  private void followStays() {
    if (!commandsRead) {
      return;
    }
    for (String id : ward.book.takeChanges()) {
      String key = Stays.keyOf(id);
      Optional<StayState> now = ward.book.find(id).filter(stay -> stay.getId().equals(id));
      Optional<StayState> before = ward.stays.find(key).map(stay -> stay.decided);
      now.ifPresent(this::follow);
      if (ward.book.isErased(id)) {
        erase(key);
      }
      Stream.concat(before.stream(), now.stream())
          .flatMap(StayBook::bedsOf)
          .distinct()
          .flatMap(bed -> bed(bed).stream())
          .forEach(this::follow);
    }
    for (Received<BedCommand> record : unplaced) {
      BedCommand command = record.value();
      long at = arrival(record);
      Stay stay =
          ward.stays.get(stayKeyOf(record.key(), command.getStayId(), record.timestampMillis()));
      stay.seenIn(record.key(), at);
      CommandEvents.of(command, at).ifPresent(stay::note);
      if (command.getNeedsAttention()) {
        String id = Stays.keyOf(record.key() + " " + record.offset());
        notice(id, at, requireNonNullElse(command.getText(), ""), record.key(), stay);
      }
    }
    unplaced.clear();
  }

  private void follow(StayState state) {
    Stay stay = ward.stays.get(Stays.keyOf(state.getId()));
    if (!stay.bed().isEmpty() && !ward.units.of(stay.bed()).equals(ward.units.of(state.getBed()))) {
      ward.movedRevision = ++ward.revision;
    }
    stay.decide(state);
    stay.revision = ++ward.revision;
    takeUnreadAlerts(state);
    ward.notices.remove(stay.id);
    if ("displaced".equals(state.getEndedBy()) && stay.patient != null) {
      String who = stay.patient.name().isEmpty() ? stay.patient.id() : stay.patient.name();
      String text = who + " is no longer monitored, because another patient was put in the bed";
      notice(stay.id, requireNonNullElse(state.getEndedMillis(), 0L), text, state.getBed(), stay);
    }
  }

  /**
   * An alert may have been open for longer than {@code ecg.alerts} is read back. Its stay lists it.
   */
  private void takeUnreadAlerts(StayState state) {
    for (AlertEvent open : state.getOpenAlerts()) {
      boolean onItsWay =
          open.getState() == AlertState.RAISED
              && open.getMadeMillis() > clock.millis() - IDLE.toMillis();
      if (alertsRead && !onItsWay && ward.alerts.find(open.getId()).isEmpty()) {
        changed(
            ward.alerts.accept(
                open, state.getBed(), Stays.keyOf(state.getId()), open.getMadeMillis()));
      }
    }
  }

  private void follow(Bed bed) {
    StayState before = bed.stay;
    bed.stay = ward.book.in(bed.id);
    if (!bed.stay.getId().equals(before.getId())) {
      bed.hasSignal = false;
      bed.flow = new SignalFlow();
      handedOver.accept(bed.id);
    }
    changed(bed, Math.min(bed.stay.getSinceMillis(), clock.millis()));
  }

  private void erase(String stayKey) {
    ward.stays.remove(stayKey);
    ward.notices.removeOf(stayKey);
  }

  private void notice(String id, long at, String text, String bed, Stay stay) {
    ward.notices.add(new WardNotice(id, at, text, bed, ward.units.of(bed), stay.id));
  }

  /** The stay that a record names, or else the one that had the bed at that time. */
  private String stayKeyOf(String bed, @Nullable String stayId, long millis) {
    return Stays.keyOf(
        stayId == null || stayId.isEmpty()
            ? ward.book.at(bed, millis).getId()
            : ward.book.find(stayId).map(StayState::getId).orElse(stayId));
  }

  private void acceptWindow(Received<IntervalEvent> record, boolean intoTrend) {
    IntervalEvent event = record.value();
    Window window = Events.fromAvro(event);
    boolean backfill = event.getBackfill();
    synchronized (this) {
      if (intoTrend) {
        readTo.put(record.partition(), record.offset() + 1);
      }
      Bed bed = bed(record.key()).orElse(null);
      if (bed == null) {
        return;
      }
      var measured = new Measured(bed.id, window, arrival(record), record.offset());
      Stay stay =
          ward.stays.get(stayKeyOf(bed.id, event.getStayId(), measured.arrivedAt() - FLUSH_MILLIS));
      boolean added = intoTrend && stay.addToTrend(measured, backfill);
      if ((!backfill && stay.offerLatest(measured)) || added) {
        changed(bed, measured.arrivedAt());
        showAgain(stay);
      }
    }
  }

  /** The stay may have moved on since the record that changed it. */
  private void showAgain(Stay stay) {
    Bed bed = ward.beds.get(stay.bed());
    if (bed != null) {
      bed.revision = ++ward.revision;
    }
  }

  /** An alert can change how the others of its stay stand. */
  private void changed(AlertEntry entry) {
    entry.revision = ++ward.revision;
    ward.stays.get(entry.stayKey).revision = entry.revision;
  }

  private void changed(Bed bed, long at) {
    bed.activeAt = Math.max(bed.activeAt, at);
    bed.listed = true;
    bed.revision = ++ward.revision;
    if (++sinceSweep >= RECORDS_PER_SWEEP) {
      sweep();
    }
  }

  private Optional<Bed> bed(String id) {
    if (!ward.beds.containsKey(id) && isValid(id)) {
      var bed = new Bed(id);
      ward.beds.put(id, bed);
      ward.count(bed, 1);
    }
    return Optional.ofNullable(ward.beds.get(id));
  }

  /** Frees the places of the unlisted beds that were active longest ago, when places are short. */
  private void dropUnlistedBeds() {
    List<Bed> dropped =
        ward.beds.values().stream()
            .filter(bed -> !bed.listed)
            .sorted(Comparator.comparingLong(bed -> bed.activeAt))
            .limit(Math.max(0, ward.beds.size() - MAX_BEDS * 9 / 10))
            .toList();
    for (Bed bed : dropped) {
      ward.beds.remove(bed.id);
      ward.count(bed, -1);
    }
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
