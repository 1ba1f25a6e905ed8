package dev.isoline.ward.internal.state;

import dev.isoline.schemas.avro.TrendBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Seven days of one stay's readings. Only a bed's own windows are read in order, so each bed has
 * its series, and they are joined when somebody asks. That makes the trend the same however the
 * partitions were interleaved.
 */
final class Trend {

  static final Duration SPAN = Duration.ofDays(7);

  private final Map<String, ReadingSeries> series = new TreeMap<>();

  /** False for a window that it has already. */
  boolean add(Measured measured, boolean backfill) {
    return seriesOf(measured.bed(), backfill).add(measured, backfill);
  }

  /** Takes a saved block, and gives the newest live windows if it holds them. */
  List<Measured> restore(TrendBlock saved) {
    List<Measured> windows = seriesOf(saved.getBed(), saved.getBackfill()).restore(saved);
    return saved.getBackfill() ? List.of() : windows;
  }

  List<Supplier<TrendBlock>> takeUnsaved(String stay) {
    return series.values().stream().flatMap(each -> each.takeUnsaved(stay).stream()).toList();
  }

  void forget(long arrivedBefore) {
    series.values().forEach(each -> each.forget(arrivedBefore));
  }

  PlacedTrend placed() {
    record Turn(long at, Reading reading) {}
    List<Turn> turns = new ArrayList<>();
    for (ReadingSeries each : series.values()) {
      // A backlog is stamped earlier than the window before it, and must stay behind that one.
      long[] newest = {Long.MIN_VALUE};
      each.points()
          .forEachOrdered(
              point -> {
                newest[0] = Math.max(newest[0], point.arrivedAt());
                turns.add(new Turn(newest[0], point));
              });
    }
    turns.sort(Comparator.comparingLong(Turn::at));
    return new PlacedTrend(turns.stream().map(Turn::reading).toList());
  }

  private ReadingSeries seriesOf(String bed, boolean backfill) {
    return series.computeIfAbsent((backfill ? "old " : "live ") + bed, key -> new ReadingSeries());
  }
}
