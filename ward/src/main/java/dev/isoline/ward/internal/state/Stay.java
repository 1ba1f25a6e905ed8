package dev.isoline.ward.internal.state;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.ChartRecord;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.mapping.Events;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One patient's time on the ward, through whatever beds, or a bed's time with nobody admitted. */
final class Stay {
  private static final int MAX_EVENTS = 1000;

  static final Comparator<StayEvent> EVENT_ORDER =
      Comparator.comparingLong(StayEvent::at)
          .thenComparing(StayEvent::kind)
          .thenComparing(StayEvent::text);

  final String id;
  final Trend trend = new Trend();
  @Nullable Patient patient;

  /** Its record of {@code ecg.stays}; null while only results have named it. */
  @Nullable StayState decided;

  /** That of the last change to it, its alerts or their answers. */
  long revision;

  private final Map<String, Measured> latestByBed = new TreeMap<>();
  private final Map<String, Measured> latestWithQtByBed = new TreeMap<>();
  private final Map<String, ChartRecord> charted = new LinkedHashMap<>();
  private final List<StayEvent> events = new ArrayList<>();
  private String bed = "";
  private long activeAt = Long.MIN_VALUE;
  private long firstActiveAt = Long.MAX_VALUE;

  /** What is worked out from the trend, until that changes. */
  private float @Nullable [] recentQtc;

  private @Nullable StayChart chart;

  Stay(String id) {
    this.id = id;
  }

  /** The bed that it has, or had last. */
  String bed() {
    return decided == null ? bed : decided.getBed();
  }

  long activeAt() {
    return activeAt;
  }

  long startedAt() {
    return decided == null || !decided.getAdmitted() ? firstActiveAt : decided.getStartedMillis();
  }

  List<StayEvent> events() {
    return events;
  }

  @Nullable Measured latest() {
    return newest(latestByBed);
  }

  @Nullable Measured latestWithQt() {
    return newest(latestWithQtByBed);
  }

  Limits limits() {
    if (decided != null) {
      return Events.fromAvro(decided.getLimits());
    }
    Measured latest = latest();
    return latest == null ? Limits.DEFAULT : latest.window().limits();
  }

  void decide(StayState state) {
    decided = state;
    String name = requireNonNullElse(state.getPatientName(), "");
    patient =
        state.getAdmitted()
            ? new Patient(requireNonNullElse(state.getPatientId(), ""), name)
            : null;
    activeAt =
        Math.max(activeAt, requireNonNullElse(state.getEndedMillis(), state.getSinceMillis()));
    chart = null;
  }

  void seenIn(String place, long at) {
    firstActiveAt = Math.min(firstActiveAt, at);
    if (at >= activeAt) {
      bed = place;
      activeAt = at;
    }
  }

  /** Two readers offer windows, and one of them may be days behind. True if this one is news. */
  boolean offerLatest(Measured measured) {
    seenIn(measured.bed(), measured.arrivedAt());
    boolean newQt =
        measured.window().status() == Window.Status.OK && offer(latestWithQtByBed, measured);
    return offer(latestByBed, measured) || newQt;
  }

  /** False for a window that the trend has already. */
  boolean addToTrend(Measured measured, boolean backfill) {
    trendChanged();
    return trend.add(measured, backfill);
  }

  void restore(TrendBlock saved) {
    trendChanged();
    trend.restore(saved).forEach(this::offerLatest);
    saved.getPoints().stream().limit(1).forEach(p -> seenIn(saved.getBed(), p.getArrivedMillis()));
  }

  void chart(ChartRecord record) {
    charted.putIfAbsent(record.getId(), record);
    chart = null;
  }

  List<ChartEntry> entries() {
    return chart != null ? chart.entries() : ChartEntry.allIn(charted.values());
  }

  StayChart chart(DrugProtocols protocols) {
    if (chart == null) {
      QtcFormula formula = limits().formula();
      List<ChartEntry> entries = entries();
      List<Reading> readings =
          entries.stream().noneMatch(entry -> entry.kind() == ChartEntry.Kind.DOSE)
              ? List.of()
              : trend.placed().between(Long.MIN_VALUE, Long.MAX_VALUE).stream()
                  .map(reading -> reading.by(formula))
                  .toList();
      chart =
          new StayChart(formula, entries, DoseReview.allIn(entries, readings, formula, protocols));
    }
    return chart;
  }

  float[] recentQtcMillis() {
    if (recentQtc == null) {
      recentQtc = trend.placed().recentQtcMillis();
    }
    return recentQtc;
  }

  void note(StayEvent event) {
    events.add(event);
    if (events.size() > MAX_EVENTS) {
      events.sort(EVENT_ORDER);
      events.remove(0);
    }
  }

  private void trendChanged() {
    recentQtc = null;
    chart = null;
  }

  private static boolean offer(Map<String, Measured> byBed, Measured measured) {
    Measured known = byBed.get(measured.bed());
    boolean news = known == null || measured.offset() > known.offset();
    if (news) {
      byBed.put(measured.bed(), measured);
    }
    return news;
  }

  private static @Nullable Measured newest(Map<String, Measured> byBed) {
    return byBed.values().stream().max(Comparator.comparingLong(Measured::arrivedAt)).orElse(null);
  }
}
