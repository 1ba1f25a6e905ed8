package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Strip;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Corrections;
import dev.isoline.schemas.mapping.Strips;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The moves of patients, their corrections, and the bed sets that people chose. These come on
 * different topics, which have no order between them, so they are replayed by time of arrival.
 */
final class WardHistory {

  /** How many corrections of patients who have left are kept for tuning. */
  static final int MAX_PAST_CORRECTIONS = 2000;

  private static final Logger LOG = LoggerFactory.getLogger(WardHistory.class);
  private static final String BED_SCOPE = Scopes.bed("");

  private record Event(
      long millis, CorrectedStay.@Nullable Corrected corrected, Consumer<StayIndex> effect) {}

  private final List<Event> events = new ArrayList<>();
  private final StayBook book = new StayBook();
  private final Set<String> appliedIds = new HashSet<>();
  private final Set<String> undoneIds = new HashSet<>();
  private final Set<String> chosenSets = new HashSet<>();
  private final Map<String, Long> latestSetMillis = new HashMap<>();
  private final NavigableSet<Long> correctionMillis = new TreeSet<>();
  private long revision;

  /** The bed of a scope; null for the default. */
  static @Nullable String bedOf(String scope) {
    return scope.startsWith(BED_SCOPE) ? scope.substring(BED_SCOPE.length()) : null;
  }

  StayBook book() {
    return book;
  }

  synchronized void acceptCorrection(Received<Correction> record) {
    Correction correction = record.value();
    long millis = record.timestampMillis();
    try {
      String bed = BedIds.checked(correction.getBed());
      String patientId = correction.getPatientId();
      var corrected =
          new CorrectedStay.Corrected(
              millis,
              correction.getId().isEmpty()
                  ? "correction-" + millis + "-" + record.offset()
                  : correction.getId(),
              correction,
              checked(Strips.fromAvro(correction.getStrip())));
      correctionMillis.add(millis);
      add(
          new Event(
              millis,
              corrected,
              stayIndex -> stayIndex.of(patientId, bed, millis).correct(corrected)));
    } catch (IllegalArgumentException e) {
      LOG.warn("Skipped the correction at offset {}: {}", record.offset(), e.getMessage());
    }
  }

  synchronized void acceptCommand(Received<BedCommand> record) {
    BedCommand command = record.value();
    if (command.getAction() == BedAction.CORRECT) {
      appliedIds.add(command.getId());
    } else if (command.getAction() == BedAction.UNDO_CORRECTION) {
      undoneIds.add(String.valueOf(command.getCorrectionId()));
    }
  }

  /**
   * By bed, the command for a stay's newest correction if that came by {@code ecg.corrections}
   * alone, as those of 0.1.0 do.
   */
  synchronized Map<String, BedCommand> unappliedCorrections() {
    Map<String, BedCommand> commands = new HashMap<>();
    stayIndex(Set.of())
        .beds()
        .forEach(
            (bed, stay) ->
                stay.newest()
                    .filter(
                        one -> one.correction().getId().isEmpty() && !appliedIds.contains(one.id()))
                    .filter(
                        one ->
                            stay.patient()
                                .equals(
                                    Objects.requireNonNullElse(
                                        one.correction().getPatientId(), stay.patient())))
                    .map(
                        one ->
                            Corrections.command(one.correction())
                                .setId(one.id())
                                .setStayId(stay.id()))
                    .ifPresent(command -> commands.put(bed, command.build())));
    return commands;
  }

  synchronized void acceptSet(ParameterRecord set, long millis) {
    revision++;
    String bed = bedOf(set.getScope());
    if (bed == null) {
      return;
    }
    latestSetMillis.merge(bed, millis, Math::max);
    if (!set.getAuthor().equals(OptimizerTopics.ACTOR)
        && isValid(set)
        && chosenSets.add(set.getVersion() + " " + bed)) {
      add(new Event(millis, null, stayIndex -> stayIndex.in(bed, millis).choose(set, millis)));
    }
  }

  /** A tombstone bears no time here, so it counts from just after the set that it removes. */
  synchronized void acceptTombstone(String scope) {
    revision++;
    String bed = bedOf(scope);
    Long millis = latestSetMillis.get(bed);
    if (bed != null && millis != null) {
      var removal =
          ParameterRecord.newBuilder()
              .setScope(scope)
              .setVersion(0)
              .setValues(Map.of())
              .setRemoved(true)
              .build();
      add(new Event(millis, null, stayIndex -> stayIndex.in(bed, millis).choose(removal, millis)));
    }
  }

  /** Rises with everything that may change which set a bed should have. */
  synchronized long revision() {
    revision += book.takeChanges().isEmpty() ? 0 : 1;
    return revision;
  }

  /** When the first correction after a time arrived; {@link Long#MAX_VALUE} if none has. */
  synchronized long firstCorrectionAfter(long millis) {
    Long first = correctionMillis.higher(millis);
    return first == null ? Long.MAX_VALUE : first;
  }

  /** 0 if there is none. */
  synchronized long lastCorrectionMillis() {
    return correctionMillis.isEmpty() ? 0 : correctionMillis.last();
  }

  /** The stays, without the corrections that were undone. */
  synchronized StayIndex stayIndex() {
    return stayIndex(undoneIds);
  }

  private StayIndex stayIndex(Set<String> leftOut) {
    events.sort(Comparator.comparingLong(Event::millis));
    StayIndex stayIndex = new StayIndex(book);
    events.stream()
        .filter(event -> event.corrected() == null || !leftOut.contains(event.corrected().id()))
        .forEach(event -> event.effect().accept(stayIndex));
    forgetOldCorrections(stayIndex);
    return stayIndex;
  }

  private void add(Event event) {
    events.add(event);
    revision++;
  }

  /** Strips are large. Those of patients who are still here always stay. */
  private void forgetOldCorrections(StayIndex stayIndex) {
    Set<CorrectedStay.Corrected> present = Collections.newSetFromMap(new IdentityHashMap<>());
    stayIndex.beds().values().forEach(stay -> present.addAll(stay.corrections()));
    List<Event> past =
        events.stream()
            .filter(e -> e.corrected() != null && !present.contains(e.corrected()))
            .toList();
    if (past.size() > MAX_PAST_CORRECTIONS) {
      events.removeAll(new HashSet<>(past.subList(0, past.size() - MAX_PAST_CORRECTIONS)));
    }
  }

  private static Sample.Marked checked(AveragedBeat beat) {
    double[] marks =
        Arrays.stream(beat.marks().toArray()).filter(mark -> !Double.isNaN(mark)).toArray();
    if (marks.length == 0) {
      throw new IllegalArgumentException("it has no marks");
    }
    double earliest = Strip.millisAt(0);
    for (double mark : marks) {
      if (mark < earliest || mark > Strip.millisAt(Strip.LENGTH)) {
        throw new IllegalArgumentException("its marks are out of order or outside the strip");
      }
      earliest = mark;
    }
    return new Sample.Marked(beat.strip(), beat.marks());
  }

  private static boolean isValid(ParameterRecord set) {
    return accepts(() -> ParameterRecords.checked(set.getScope(), set));
  }

  private static boolean accepts(Runnable check) {
    try {
      check.run();
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
