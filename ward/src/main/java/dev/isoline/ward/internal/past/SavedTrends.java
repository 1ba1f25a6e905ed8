package dev.isoline.ward.internal.past;

import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.WardState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Keeps the merged trends in {@code ecg.trends}, so that a start reads those and only the newest
 * windows. The topic holds nothing that could not be merged again from {@code ecg.intervals}.
 */
public final class SavedTrends {

  private static final String READ_TO = "read";
  private static final int SENT_AT_ONCE = 500;

  private final WardState state;
  private final Publisher publisher;
  private final Deque<Supplier<TrendBlock>> unsent = new ArrayDeque<>();
  private volatile Map<Integer, Long> readTo = Map.of();

  public SavedTrends(WardState state, Publisher publisher) {
    this.state = state;
    this.publisher = publisher;
  }

  public void accept(Received<TrendBlock> record) {
    if (record.key().equals(READ_TO)) {
      Map<Integer, Long> offsets = new HashMap<>();
      record.value().getReadTo().forEach((part, at) -> offsets.put(Integer.valueOf(part), at));
      readTo = Map.copyOf(offsets);
    } else {
      state.restore(record.value());
    }
  }

  /** For each partition of {@code ecg.intervals}, the first offset that is in no saved block. */
  public Map<Integer, Long> readTo() {
    return readTo;
  }

  /** Sends the blocks that changed, and then how far they reach. What fails is sent next time. */
  public synchronized void save() {
    sendAll();
    WardState.Unsaved unsaved = state.takeUnsaved();
    unsent.addAll(unsaved.blocks());
    Map<Integer, Long> reached = new HashMap<>(readTo);
    reached.putAll(unsaved.readTo());
    sendAll();
    if (!reached.equals(readTo)) {
      Map<String, Long> offsets = new TreeMap<>();
      reached.forEach((part, at) -> offsets.put(part.toString(), at));
      publisher
          .send(Topic.TRENDS, READ_TO, TrendBlock.newBuilder().setReadTo(offsets).build())
          .join();
      readTo = Map.copyOf(reached);
    }
  }

  private void sendAll() {
    while (!unsent.isEmpty()) {
      List<CompletableFuture<?>> sent = new ArrayList<>();
      for (Supplier<TrendBlock> each : unsent.stream().limit(SENT_AT_ONCE).toList()) {
        TrendBlock block = each.get();
        CompletableFuture<?> one = publisher.send(Topic.TRENDS, keyOf(block), block);
        if (one.isCompletedExceptionally()) {
          one.join(); // each further try would block as long
        }
        sent.add(one);
      }
      sent.forEach(CompletableFuture::join);
      sent.forEach(done -> unsent.remove());
    }
  }

  private static String keyOf(TrendBlock block) {
    String kind = block.getBackfill() ? "backfill" : "live";
    return String.join(
        "/", block.getStay(), "" + block.getHour(), "" + block.getPart(), kind, block.getBed());
  }
}
