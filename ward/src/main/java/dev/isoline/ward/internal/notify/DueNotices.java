package dev.isoline.ward.internal.notify;

import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.ward.internal.notify.Notice.OfAlert;
import dev.isoline.ward.internal.notify.Notice.OfIntervals;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out, from the ward and the ledger, what one receiver is owed now. */
record DueNotices(Subscription subscription, WardState ward, DeliveryLog ledger) {
  /** How far back intervals are made up for, and how long a message is tried. */
  static final Duration PERSISTENCE = Duration.ofHours(24);

  /** Well over the days for which samples are kept and so can raise an alert a second time. */
  private static final Duration MEMORY = Duration.ofDays(14);

  private static final Duration REAL_TIME = Duration.ofMinutes(2);

  /** What has not been tried comes first, then what needs an answer, then the oldest. */
  List<OfAlert> alerts(long now) {
    Paging paging = paging(now);
    List<OfAlert> due = new ArrayList<>();
    for (AlertCase alert : ward.read(WardView::alerts)) {
      if (subscription.kinds().contains(alert.kind())) {
        String subject = OfAlert.subjectOf(alert);
        DeliveryState state = ledger.of(subject);
        Optional<OfAlert> notice = paging.due(alert, state, now);
        notice.ifPresent(due::add);
        if (notice.isEmpty() && alert.clearedAt() != null && state.getTold().isEmpty()) {
          // Passed over, and to be passed over again should it come back looking new.
          ledger.settle(subject, Paging.CLOSED, now);
        }
      }
    }
    due.sort(
        Comparator.comparing((OfAlert notice) -> ledger.of(notice.subject()).getFailures() > 0)
            .thenComparing(notice -> !Paging.needsAttention(notice.alert(), now))
            .thenComparingLong(OfAlert::atMillis));
    return due;
  }

  /** What has become of a notice that waited its turn: somebody may have answered meanwhile. */
  Optional<OfAlert> refreshed(OfAlert notice, long now) {
    return ward.read(view -> view.alert(notice.alert().id()))
        .flatMap(alert -> paging(now).due(alert, ledger.of(notice.subject()), now));
  }

  /** For each patient the next reading that is owed, the oldest first. */
  List<OfIntervals> intervals(Duration every, long now) {
    long horizon = now - PERSISTENCE.toMillis();
    Stream<String> inBeds =
        ward.read(WardView::beds).stream()
            .flatMap(bed -> Stream.ofNullable(bed.patient()))
            .map(patient -> patient.id());
    // A patient who has left may still be owed the last readings.
    Stream<String> recent =
        ledger.subjects().stream()
            .filter(subject -> subject.startsWith(OfIntervals.SUBJECTS))
            .filter(subject -> ledger.of(subject).getChangedMillis() > horizon)
            .map(subject -> subject.substring(OfIntervals.SUBJECTS.length()));
    return Stream.concat(inBeds, recent)
        .distinct()
        .flatMap(patient -> nextReading(patient, every, now).stream())
        .sorted(Comparator.comparingLong(notice -> notice.reading().arrivedAt()))
        .toList();
  }

  void forgetTheOld(long now) {
    Set<String> known =
        ward.read(WardView::alerts).stream().map(OfAlert::subjectOf).collect(Collectors.toSet());
    long before = now - MEMORY.toMillis();
    ledger.forget(
        (subject, state) -> state.getChangedMillis() < before && !known.contains(subject));
  }

  private Optional<OfIntervals> nextReading(String patient, Duration every, long now) {
    String told = ledger.of(OfIntervals.SUBJECTS + patient).getTold();
    long period = every.toMillis();
    // The first reading of each period of the clock, so that the pace does not drift.
    long next =
        told.isEmpty() ? ledger.startMillis(now) : (Long.parseLong(told) / period + 1) * period;
    long from = Math.max(next, now - PERSISTENCE.toMillis());
    if (from > now) {
      return Optional.empty();
    }
    return ward
        .read(view -> view.readings(patient, from - REAL_TIME.toMillis() * 2, Long.MAX_VALUE))
        .stream()
        .filter(reading -> reading.arrivedAt() >= from)
        .findFirst()
        .map(reading -> new OfIntervals(patient, reading));
  }

  private Paging paging(long now) {
    return new Paging(
        subscription.escalateAfter(),
        ledger.startMillis(now),
        bed ->
            ward.read(view -> view.bed(bed))
                .map(BedStatus::latest)
                .map(Measured::arrivedAt)
                .filter(arrived -> arrived >= now - REAL_TIME.toMillis())
                .isPresent());
  }
}
