package dev.isoline.ward.internal.state;

import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.avro.TrendPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The readings that arrived from one bed in one hour, on the device's clock. It is saved whole. */
final class ReadingBlock {

  final long hour;
  final int part;
  List<Reading> points = new ArrayList<>();
  long stepMillis;
  long lastOffset;
  boolean unsaved;

  ReadingBlock(long hour, int part) {
    this.hour = hour;
    this.part = part;
  }

  /** Takes a block of {@code ecg.trends}. */
  ReadingBlock(TrendBlock saved) {
    this(saved.getHour(), saved.getPart());
    stepMillis = saved.getStepMillis();
    lastOffset = saved.getLastOffset();
    String bed = saved.getBed().intern();
    int[] places =
        Quantity.CODED.stream().mapToInt(q -> saved.getQuantities().indexOf(q.field())).toArray();
    for (TrendPoint point : saved.getPoints()) {
      float[] values = new float[places.length];
      for (int i = 0; i < places.length; i++) {
        values[i] = places[i] < 0 ? Float.NaN : point.getValues().get(places[i]);
      }
      points.add(
          new Reading(
              bed,
              point.getStartMillis(),
              point.getEndMillis(),
              point.getArrivedMillis(),
              point.getStatus().intern(),
              values,
              point.getRrMillis(),
              point.getQtcMaxMillis(),
              point.getWideQrsQtcMillis(),
              point.getJudgedQtcMillis(),
              point.getBaselineQtcMillis(),
              QtcFormula.valueOf(point.getFormula()),
              point.getWindows(),
              point.getWindowsWithQt(),
              point.getRhythm().intern(),
              point.getLeads().intern(),
              point.getLeadsChanged(),
              saved.getBackfill(),
              point.getEngine().intern(),
              point.getParameterVersion()));
    }
  }

  Reading last() {
    return points.get(points.size() - 1);
  }

  int windows() {
    return points.stream().mapToInt(Reading::windows).sum();
  }

  /** Merges its points into one for each step of the device's clock. */
  void coarsen(long step) {
    if (step <= stepMillis) {
      return;
    }
    List<Reading> merged = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= points.size(); i++) {
      if (i == points.size() || !belongTogether(points.get(i - 1), points.get(i), step)) {
        merged.add(Reading.merge(points.subList(from, i)));
        from = i;
      }
    }
    points = merged;
    stepMillis = step;
    unsaved = true;
  }

  /** Its record as it is now, to be built later, when the ward is not locked. */
  Supplier<TrendBlock.Builder> snapshot(String stay) {
    List<Reading> held = List.copyOf(points);
    long step = stepMillis;
    long offset = lastOffset;
    return () ->
        TrendBlock.newBuilder()
            .setStay(stay)
            .setBed(held.get(0).bed())
            .setBackfill(held.get(0).backfill())
            .setHour(hour)
            .setPart(part)
            .setStepMillis(step)
            .setLastOffset(offset)
            .setQuantities(Quantity.CODED.stream().map(Quantity::field).toList())
            .setPoints(held.stream().map(ReadingBlock::toAvro).toList());
  }

  private static TrendPoint toAvro(Reading point) {
    return new TrendPoint(
        point.start(),
        point.end(),
        point.arrivedAt(),
        point.status(),
        Quantity.CODED.stream().map(point::value).toList(),
        point.rrMillis(),
        point.judgedQtcMillis(),
        point.qtcMaxMillis(),
        point.wideQrsQtcMillis(),
        point.baselineQtcMillis(),
        point.formula().name(),
        point.windows(),
        point.windowsWithQt(),
        point.rhythm(),
        point.leads(),
        point.leadsChanged(),
        point.engine(),
        point.parameterVersion());
  }

  private static boolean belongTogether(Reading a, Reading b, long step) {
    return Math.floorDiv(a.start(), step) == Math.floorDiv(b.start(), step)
        && a.start() < b.start()
        && a.formula() == b.formula()
        && a.parameterVersion() == b.parameterVersion();
  }
}
