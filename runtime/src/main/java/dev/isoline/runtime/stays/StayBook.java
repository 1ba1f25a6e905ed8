package dev.isoline.runtime.stays;

import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.topic.Topic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stays as a service sees them: those of {@code ecg.stays}, with {@link StayDecider} applied to
 * the commands that no topology has answered yet. So a change shows at once, also while the
 * topology is down or is release 0.1.0, which answers none. The two topics and their partitions may
 * be read in any order. Safe for many threads.
 */
public final class StayBook {

  /** A monitor may go on sending for this long after its patient has left. */
  private static final long LEFTOVER_MILLIS = 300_000;

  /** A handover is written after its transfer, even if within the same millisecond. */
  private static final Comparator<Received<BedCommand>> ARRIVAL =
      Comparator.<Received<BedCommand>>comparingLong(Received::timestampMillis)
          .thenComparing(record -> record.value().getAction() == BedAction.HANDOVER);

  private final Map<String, StayState> published = new HashMap<>();
  private final Map<String, StayState> moving = new LinkedHashMap<>();
  private final Map<String, Long> answeredOffsets = new HashMap<>();
  private final List<Received<BedCommand>> unanswered = new ArrayList<>();

  /** What the unanswered commands make of the stays that they touch. Empty for an erased one. */
  private final Map<String, Optional<StayState>> foreseen = new HashMap<>();

  private final Map<String, Set<String>> idsByBed = new HashMap<>();
  private final Map<String, String> idsByOtherId = new HashMap<>();
  private final Map<String, StayState> presentByBed = new HashMap<>();
  private final Set<String> changedIds = new LinkedHashSet<>();
  private final Set<String> erasedIds = new HashSet<>();
  private boolean upToDate = true;

  public Follower followedBy(Follower follower) {
    return follower
        .follow(Topic.BEDS, Start.BEGINNING, this::acceptCommand)
        .follow(Topic.STAYS, Start.BEGINNING, record -> acceptStay(record.value()))
        .onDeleted(Topic.STAYS, this::acceptErasure);
  }

  public synchronized void acceptCommand(Received<BedCommand> record) {
    if (!StayCommands.changesStays(record.value()) || isAnswered(record) || !isValid(record)) {
      return;
    }
    upToDate &=
        unanswered.isEmpty() || ARRIVAL.compare(unanswered.get(unanswered.size() - 1), record) <= 0;
    unanswered.add(record);
    if (upToDate) {
      foresee(List.of(record));
    }
  }

  public synchronized void acceptStay(StayState stay) {
    published.put(stay.getId(), stay);
    erasedIds.remove(stay.getId());
    moving.remove(stay.getId());
    if (stay.getStatus() == StayStatus.MOVING && !stay.getHistory().isEmpty()) {
      moving.put(stay.getId(), stay);
    }
    answeredOffsets.merge(stay.getCommandBed(), stay.getCommandOffset(), Math::max);
    index(stay);
    upToDate = false;
  }

  public synchronized void acceptErasure(String id) {
    changed(id);
    published.remove(id);
    erasedIds.add(id);
    moving.remove(id);
    upToDate = false;
  }

  /** The stay that has a bed now. Every bed has one, which is not {@code admitted} if nobody is. */
  public synchronized StayState in(String bed) {
    update();
    if (!idsByBed.containsKey(bed)) {
      return StayRecords.first(bed);
    }
    return presentByBed.computeIfAbsent(
        bed, unused -> StayRecords.present(bed, everIn(bed).toList()));
  }

  /** The stay that had a bed at a time of the wall clock. */
  public synchronized StayState at(String bed, long millis) {
    StayState present = in(bed);
    if (present.getSinceMillis() <= millis) {
      return present;
    }
    return everIn(bed)
        .filter(stay -> StayRecords.cameTo(stay, bed, millis).isPresent())
        .max(
            Comparator.<StayState>comparingLong(
                    stay -> StayRecords.cameTo(stay, bed, millis).orElseThrow())
                .thenComparing(StayState::getAdmitted)
                .thenComparing(StayState::getId))
        .orElseGet(() -> StayRecords.first(bed));
  }

  /** The stay with this id, or with it among its other ids. */
  public synchronized Optional<StayState> find(String id) {
    update();
    return lookUp(id).or(() -> lookUp(idsByOtherId.getOrDefault(id, id)));
  }

  /**
   * A stay that is not found need not be erased. One command can change two stays, and between
   * their two records it counts as answered while the second stay is not yet published.
   */
  public synchronized boolean isErased(String id) {
    update();
    return foreseen.containsKey(id) ? foreseen.get(id).isEmpty() : erasedIds.contains(id);
  }

  /** All that are held, ended or not, in no order. */
  public synchronized List<StayState> all() {
    update();
    return Stream.concat(published.keySet().stream(), foreseen.keySet().stream())
        .distinct()
        .flatMap(id -> lookUp(id).stream())
        .toList();
  }

  /**
   * A patient's stays: first the ended ones in the order in which they ended, then any in a bed.
   */
  public List<StayState> of(String patientId, @Nullable String authority) {
    return all().stream()
        .filter(stay -> StayRecords.isOf(stay, patientId, authority))
        .sorted(
            Comparator.comparing(
                    StayState::getEndedMillis,
                    Comparator.nullsLast(Comparator.<Long>naturalOrder()))
                .thenComparingLong(StayState::getSinceMillis))
        .toList();
  }

  /** The ids of the stays that may have changed, or been erased, since the last call. */
  public synchronized List<String> takeChanges() {
    update();
    List<String> ids = List.copyOf(changedIds);
    changedIds.clear();
    return ids;
  }

  /** Frees the memory of the published stays that ended before a time. */
  public synchronized void forgetEndedBefore(long millis) {
    published
        .values()
        .removeIf(stay -> stay.getEndedMillis() != null && stay.getEndedMillis() < millis);
    idsByBed.values().forEach(ids -> ids.removeIf(id -> lookUp(id).isEmpty()));
    idsByOtherId.values().removeIf(id -> lookUp(id).isEmpty());
    changedIds.removeIf(id -> lookUp(id).isEmpty());
  }

  private void update() {
    if (upToDate) {
      return;
    }
    upToDate = true;
    foreseen.keySet().forEach(this::changed);
    foreseen.clear();
    unanswered.removeIf(this::isAnswered);
    unanswered.sort(ARRIVAL);
    foresee(
        Stream.concat(moving.values().stream().map(StayBook::handoverOf), unanswered.stream())
            .toList());
  }

  /**
   * A handover takes its turn at the time of its transfer, ahead of other commands of that moment.
   */
  private void foresee(List<Received<BedCommand>> records) {
    NavigableMap<Long, Deque<Received<BedCommand>>> due = new TreeMap<>();
    records.forEach(
        record ->
            due.computeIfAbsent(record.timestampMillis(), unused -> new ArrayDeque<>())
                .add(record));
    while (!due.isEmpty()) {
      Received<BedCommand> next = due.firstEntry().getValue().poll();
      if (next == null) {
        due.pollFirstEntry();
        continue;
      }
      for (StayState stay : decide(next)) {
        if (stay.getStatus() == StayStatus.MOVING) {
          due.computeIfAbsent(stay.getSinceMillis(), unused -> new ArrayDeque<>())
              .addFirst(handoverOf(stay));
        }
      }
    }
  }

  private List<StayState> decide(Received<BedCommand> record) {
    String bed = record.key();
    List<StayState> stays =
        everIn(bed)
            .filter(stay -> stay.getBed().equals(bed) && stay.getStatus() != StayStatus.MOVING)
            .toList();
    long offset = Math.max(record.offset(), StayRecords.present(bed, stays).getCommandOffset());
    var decision = StayDecider.decide(bed, stays, record.value(), offset, record.timestampMillis());
    for (StayState stay : decision.changed()) {
      foreseen.put(stay.getId(), Optional.of(stay));
      index(stay);
    }
    String erased = decision.erased();
    if (erased != null) {
      changed(erased);
      foreseen.put(erased, Optional.empty());
    }
    return decision.changed();
  }

  private static Received<BedCommand> handoverOf(StayState stay) {
    return new Received<>(
        stay.getBed(), StayRecords.handover(stay).build(), 0, -1, stay.getSinceMillis());
  }

  private void index(StayState stay) {
    bedsOf(stay)
        .forEach(bed -> idsByBed.computeIfAbsent(bed, unused -> new HashSet<>()).add(stay.getId()));
    stay.getOtherIds().forEach(other -> idsByOtherId.put(other, stay.getId()));
    bedsOf(stay).forEach(presentByBed::remove);
    changedIds.add(stay.getId());
  }

  private void changed(String id) {
    lookUp(id).ifPresent(stay -> bedsOf(stay).forEach(presentByBed::remove));
    changedIds.add(id);
  }

  /** Every bed that a stay has been in. */
  public static Stream<String> bedsOf(StayState stay) {
    List<StayChange> history = stay.getHistory();
    return Stream.concat(Stream.of(stay.getBed()), history.stream().map(StayRecords::bedBefore))
        .distinct();
  }

  /** Whether signal that stopped at a time was only that of the patient who had just left. */
  public static boolean isLeftover(StayState stay, long lastSignalMillis) {
    return !stay.getAdmitted()
        && stay.getStartedMillis() > 0
        && bedsOf(stay).count() == 1
        && lastSignalMillis > 0
        && lastSignalMillis < stay.getStartedMillis() + LEFTOVER_MILLIS;
  }

  private Stream<StayState> everIn(String bed) {
    return idsByBed.getOrDefault(bed, Set.of()).stream().flatMap(id -> lookUp(id).stream());
  }

  private Optional<StayState> lookUp(String id) {
    return foreseen.getOrDefault(id, Optional.ofNullable(published.get(id)));
  }

  private boolean isAnswered(Received<BedCommand> record) {
    return record.offset() <= answeredOffsets.getOrDefault(record.key(), -1L);
  }

  private static boolean isValid(Received<BedCommand> record) {
    try {
      StayCommands.check(record.key(), record.value());
      return true;
    } catch (IllegalArgumentException e) {
      return false; // the topology reports it on ecg.rejected
    }
  }
}
