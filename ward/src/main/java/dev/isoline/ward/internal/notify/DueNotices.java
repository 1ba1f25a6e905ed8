package dev.isoline.ward.internal.notify;

import dev.isoline.ecg.Alert;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.ward.internal.fhir.Results;
import dev.isoline.ward.internal.notify.Notice.OfAlert;
import dev.isoline.ward.internal.notify.Notice.OfResult;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.SignedReading;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out, from the ward and the delivery log, what one receiver is owed now. */
record DueNotices(Subscription subscription, WardState ward, DeliveryLog log) {
  /** How far back intervals are made up for, and how long a message is tried. */
  static final Duration PERSISTENCE = Duration.ofHours(24);

  /** Well over the days for which samples are kept and so can raise an alert a second time. */
  private static final Duration MEMORY = Duration.ofDays(14);

  private static final Duration REAL_TIME = Duration.ofMinutes(2);

  /** The mark of an alert that was reported in a flood, before the subject of that message. */
  private static final String FOLDED = "folded:";

  /** The alerts of a flood end about together. Those that outlast its message by this are paged. */
  private static final Duration FLOOD_GRACE = Duration.ofSeconds(30);

  private static final String CANARY = "canary";
  private static final String INTERVALS = "intervals/";

  /** Pages come first, the most pressing and then the oldest of them first. */
  List<OfAlert> alerts(long now) {
    Paging paging = paging(now);
    List<AlertCase> wanted =
        ward.read(
            view ->
                Stream.concat(
                        view.alerts().stream()
                            .filter(alert -> subscription.kinds().contains(alert.kind())),
                        subscription.canary()
                            ? view.canaryAlerts().stream()
                            : Stream.<AlertCase>empty())
                    .toList());
    List<OfAlert> due = new ArrayList<>();
    for (Problem problem :
        Problem.group(wanted, alert -> log.of(OfAlert.subjectOf(alert.id())).getTold())) {
      due(withMoves(problem), paging, now).map(this::located).ifPresent(due::add);
    }
    due.sort(
        Comparator.comparing(
                (OfAlert notice) ->
                    !notice.event().pages() || !Paging.needsAttention(notice.alert(), now))
            .thenComparing(OfAlert::priority)
            .thenComparingInt(notice -> notice.alert().rank())
            .thenComparingLong(OfAlert::atMillis));
    return folded(due);
  }

  /** Notes that the receiver has a message. */
  void delivered(Notice notice, long now) {
    log.settle(notice.subject(), notice.mark(), now);
    if (notice instanceof OfAlert flood) {
      flood.folded().forEach(each -> log.settle(each.subject(), FOLDED + flood.subject(), now));
    }
    if (notice instanceof OfAlert test && test.isCanary() && test.event().pages()) {
      log.settle(CANARY, "", test.atMillis());
    }
  }

  /** Since the raising of the latest canary alert that the receiver has confirmed. */
  double canaryAgeSeconds(long now) {
    return (now - Math.max(log.of(CANARY).getChangedMillis(), log.startedMillis(now))) / 1000.0;
  }

  /** The signed readings that are owed, then for each patient the next reading of a period. */
  List<OfResult> results(long now) {
    List<OfResult> due = new ArrayList<>(subscription.signed() ? signed(now) : List.of());
    subscription.intervalsEvery().ifPresent(every -> due.addAll(intervals(every, now)));
    return due;
  }

  void forgetTheOld(long now) {
    Set<String> known =
        ward.read(WardView::alerts).stream()
            .map(alert -> OfAlert.subjectOf(alert.id()))
            .collect(Collectors.toCollection(HashSet::new));
    ward.read(WardView::signedReadings).forEach(signed -> known.add(subjectOf(signed)));
    long before = now - MEMORY.toMillis();
    log.forget((subject, state) -> state.getChangedMillis() < before && !known.contains(subject));
  }

  private Optional<OfAlert> due(Problem problem, Paging paging, long now) {
    String subject = OfAlert.subjectOf(problem.id());
    DeliveryState state = log.of(subject);
    boolean inFlood = state.getTold().startsWith(FOLDED);
    boolean over = problem.shown().clearedAt() != null;
    Optional<OfAlert> notice = Optional.empty();
    if (!inFlood) {
      notice = paging.due(problem, state, now);
    } else if (Paging.needsAttention(problem.shown(), now) && floodIsOver(state, now)) {
      notice = Optional.of(new OfAlert(Notice.Event.RAISED, problem.raisedAt(), problem, true));
    }
    if (notice.isEmpty() && over && (inFlood || state.getTold().isEmpty())) {
      // Passed over, and to be passed over again should it come back looking new.
      log.settle(subject, DeliveryLog.CLOSED, now);
    }
    return notice;
  }

  private boolean floodIsOver(DeliveryState member, long now) {
    DeliveryState flood = log.of(member.getTold().substring(FOLDED.length()));
    return flood.getTold().isEmpty()
        || (flood.getTold().equals(DeliveryLog.CLOSED)
            && now - flood.getChangedMillis() >= FLOOD_GRACE.toMillis());
  }

  /** Many new alerts of one kind of low priority go as one message, under the first one's id. */
  private List<OfAlert> folded(List<OfAlert> due) {
    Map<Object, List<OfAlert>> alike = new LinkedHashMap<>();
    for (OfAlert notice : due) {
      AlertCase alert = notice.alert();
      boolean foldable =
          notice.opening() && notice.event().pages() && alert.priority() == Alert.Priority.LOW;
      Object key = foldable ? List.of(alert.kind(), alert.clearedAt() == null) : notice.subject();
      alike.computeIfAbsent(key, first -> new ArrayList<>()).add(notice);
    }
    List<OfAlert> messages = new ArrayList<>();
    for (List<OfAlert> group : alike.values()) {
      OfAlert first = group.get(0);
      if (subscription.foldFrom() > 0 && group.size() >= subscription.foldFrom()) {
        messages.add(first.with(group.subList(1, group.size()), first.whereabouts()));
      } else {
        messages.addAll(group);
      }
    }
    return messages;
  }

  /** Whoever was paged about a patient must not go to the old bed, which another may have. */
  private Problem withMoves(Problem problem) {
    AlertCase alert = problem.shown();
    return alert.technical() || alert.clearedAt() != null
        ? problem
        : ward.read(view -> view.decided(alert.stay())).map(problem::movedWith).orElse(problem);
  }

  private OfAlert located(OfAlert notice) {
    AlertCase alert = notice.alert();
    return ward.read(view -> view.decided(alert.stay()))
        .map(stay -> notice.with(List.of(), Results.whereabouts(stay, alert.bed(), alert.label())))
        .orElse(notice);
  }

  /** A receiver hears of a withdrawal only if it may have the reading. */
  private List<OfResult> signed(long now) {
    List<OfResult> due = new ArrayList<>();
    for (SignedReading signed : ward.read(WardView::signedReadings)) {
      String subject = subjectOf(signed);
      DeliveryState state = log.of(subject);
      boolean withdrawn = signed.withdrawnAt() != null;
      String mark = withdrawn ? "withdrawn" : "final";
      boolean heard = !state.getTold().isEmpty() || state.getFailures() > 0;
      if (signed.patient() != null
          && !state.getTold().equals(mark)
          && (heard || (!withdrawn && signed.signedAt() >= log.startMillis(now)))) {
        ward.read(view -> view.decided(signed.stay()))
            .ifPresent(stay -> due.add(new OfResult(subject, mark, Results.of(stay, signed))));
      }
    }
    return due;
  }

  private static String subjectOf(SignedReading signed) {
    return "signed/" + signed.stay() + "/" + signed.id();
  }

  private List<OfResult> intervals(Duration every, long now) {
    // A patient who has left may still be owed the last readings.
    List<StayState> stays =
        ward.read(
            view ->
                view.stays().stream()
                    .filter(
                        stay ->
                            stay.patient() != null
                                && (stay.endedAt() == null
                                    || stay.endedAt() > now - PERSISTENCE.toMillis()))
                    .flatMap(stay -> view.decided(stay.id()).stream())
                    .toList());
    Set<String> subjects = new HashSet<>();
    return stays.stream()
        .flatMap(stay -> nextReading(stay, every, now).stream())
        .sorted(Comparator.comparing(notice -> notice.result().end()))
        .filter(notice -> subjects.add(notice.subject()))
        .toList();
  }

  private Optional<OfResult> nextReading(StayState stay, Duration every, long now) {
    String subject =
        INTERVALS
            + stay.getPatientId()
            + (stay.getAuthority() == null ? "" : "/" + stay.getAuthority());
    String told = log.of(subject).getTold();
    long period = every.toMillis();
    // The first reading of each period of the clock, so that the pace does not drift.
    long next =
        told.isEmpty() ? log.startMillis(now) : (Long.parseLong(told) / period + 1) * period;
    long from = Math.max(next, now - PERSISTENCE.toMillis());
    if (from > now
        || from > Objects.requireNonNullElse(stay.getEndedMillis(), now) + REAL_TIME.toMillis()) {
      return Optional.empty();
    }
    return ward
        .read(
            view ->
                view.trend(StayRecords.keyOf(stay.getId()))
                    .between(from - REAL_TIME.toMillis() * 2, Long.MAX_VALUE))
        .stream()
        .filter(reading -> reading.arrivedAt() >= from && !reading.backfill())
        .findFirst()
        .map(
            reading ->
                new OfResult(
                    subject, Long.toString(reading.arrivedAt()), Results.of(stay, reading)));
  }

  private Paging paging(long now) {
    return new Paging(
        subscription.escalateAfter(),
        log.startMillis(now),
        bed ->
            ward.read(view -> view.bed(bed))
                .map(BedStatus::latest)
                .map(Measured::arrivedAt)
                .filter(arrived -> arrived >= now - REAL_TIME.toMillis())
                .isPresent());
  }
}
