package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One stay's readings from one bed, in the order in which they were made: every window for two
 * hours, then one point a minute up to 12 hours, then one every five minutes.
 */
final class ReadingSeries {

  private static final long HOUR_MILLIS = Duration.ofHours(1).toMillis();
  private static final int BLOCK_WINDOWS = 240;

  /** Age is counted in windows, so that neither a wrong clock nor a fast replay matters. */
  private static final int FINE_WINDOWS = 450;

  private static final int MIDDLE_WINDOWS = 2800;
  private static final int MAX_POINTS = 5000;

  private final NavigableSet<ReadingBlock> blocks =
      new TreeSet<>(
          Comparator.<ReadingBlock>comparingLong(block -> block.hour)
              .thenComparingInt(block -> block.part));
  private @Nullable Measured latest;
  private @Nullable Measured latestWithQt;

  /** False for a window that it has already: some are read again after a start. */
  boolean add(Measured measured, boolean backfill) {
    ReadingBlock block = blocks.isEmpty() ? null : blocks.last();
    // The time is compared too, because offsets start again in a topic that was made anew.
    if (block != null
        && measured.offset() <= block.lastOffset
        && block.points.stream().anyMatch(point -> point.arrivedAt() >= measured.arrivedAt())) {
      return false;
    }
    long hour = Math.floorDiv(measured.arrivedAt(), HOUR_MILLIS);
    if (block == null || hour > block.hour || block.points.size() >= BLOCK_WINDOWS) {
      coarsen();
      block =
          block == null || hour > block.hour
              ? new ReadingBlock(hour, 0)
              : new ReadingBlock(block.hour, block.part + 1);
      blocks.add(block);
    }
    block.points.add(Reading.of(measured, backfill));
    block.lastOffset = measured.offset();
    block.unsaved = true;
    latest = measured;
    latestWithQt = measured.window().status() == Window.Status.OK ? measured : latestWithQt;
    return true;
  }

  /** Takes a saved block, unless a later state of it is known, and gives the windows in it. */
  List<Measured> restore(TrendBlock saved) {
    var block = new ReadingBlock(saved);
    ReadingBlock known = blocks.ceiling(block);
    if (known != null && known.hour == block.hour && known.part == block.part) {
      if (known.lastOffset > block.lastOffset || known.stepMillis > block.stepMillis) {
        return List.of();
      }
      blocks.remove(known);
    }
    blocks.add(block);
    dropSurplus();
    if (saved.getLatest() == null || !block.equals(blocks.last())) {
      return List.of();
    }
    String bed = block.last().bed();
    Window window = Events.fromAvro(saved.getLatest());
    latest = new Measured(bed, window, saved.getLatestArrivedMillis(), saved.getLastOffset());
    latestWithQt =
        saved.getLatestWithQt() == null
            ? null
            : new Measured(
                bed,
                Events.fromAvro(saved.getLatestWithQt()),
                saved.getLatestWithQtArrivedMillis(),
                saved.getLatestWithQtOffset());
    return latestWithQt == null ? List.of(latest) : List.of(latestWithQt, latest);
  }

  /** The blocks that changed since the last call, oldest first. */
  List<Supplier<TrendBlock>> takeUnsaved(String stay) {
    List<Supplier<TrendBlock>> taken = new ArrayList<>();
    for (ReadingBlock block : blocks) {
      if (block.unsaved) {
        block.unsaved = false;
        Supplier<TrendBlock.Builder> snapshot = block.snapshot(stay);
        Measured newest = block.equals(blocks.last()) ? latest : null;
        Measured withQt = newest == null ? null : latestWithQt;
        taken.add(() -> withWindows(snapshot.get(), newest, withQt));
      }
    }
    return taken;
  }

  void forget(long arrivedBefore) {
    while (!blocks.isEmpty() && blocks.first().last().arrivedAt() < arrivedBefore) {
      blocks.pollFirst();
    }
  }

  Stream<Reading> points() {
    return blocks.stream().flatMap(block -> block.points.stream());
  }

  private void coarsen() {
    int later = 0;
    for (ReadingBlock block : blocks.descendingSet()) {
      if (later >= MIDDLE_WINDOWS) {
        block.coarsen(5 * 60_000);
      } else if (later >= FINE_WINDOWS) {
        block.coarsen(60_000);
      }
      later += later >= MIDDLE_WINDOWS ? 0 : block.windows();
    }
    dropSurplus();
  }

  private void dropSurplus() {
    int points = blocks.stream().mapToInt(block -> block.points.size()).sum();
    while (points > MAX_POINTS) {
      points -= blocks.first().points.size();
      blocks.pollFirst();
    }
  }

  private static TrendBlock withWindows(
      TrendBlock.Builder block, @Nullable Measured latest, @Nullable Measured withQt) {
    if (latest != null) {
      block.setLatest(Events.toAvro(latest.bed(), latest.window()));
      block.setLatestArrivedMillis(latest.arrivedAt());
    }
    if (withQt != null) {
      block.setLatestWithQt(Events.toAvro(withQt.bed(), withQt.window()));
      block.setLatestWithQtArrivedMillis(withQt.arrivedAt()).setLatestWithQtOffset(withQt.offset());
    }
    return block.build();
  }
}
