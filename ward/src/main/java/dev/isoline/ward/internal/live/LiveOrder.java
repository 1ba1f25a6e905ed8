package dev.isoline.ward.internal.live;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Picks each bed's live signal from what arrives, with the same order stage as the topology. So the
 * page draws what is measured: no backfill, no second device, and no jitter in the stamps.
 */
public final class LiveOrder {

  private static final int MAX_BEDS = 20_000;
  private static final long SILENCE_MILLIS = Limits.DEFAULT.noDataSeconds() * 1000L;
  private static final long STALL_MILLIS = 60_000;
  private static final long ABANDONED_MILLIS = 3_600_000;
  private static final int CHUNKS_OF_A_REAL_BED = 3;

  /**
   * What a record has added to its bed's live signal.
   *
   * @param steady whether the bed has sent more than a stray packet or two
   */
  public record Added(List<Chunk> chunks, String device, boolean steady) {}

  private static final class Source {
    final Stage order = StageKind.ORDER.create(Models.SHIPPED);
    String device = "";
    String measuredDevice = "";
    long heardMillis;
    long addedMillis;
    long assignedMillis;
    long chunks;
  }

  private final InstantSource clock;

  /** The bed that sent longest ago comes first. */
  private final Map<String, Source> sources = new LinkedHashMap<>(16, 0.75f, true);

  public LiveOrder(InstantSource clock) {
    this.clock = clock;
  }

  public synchronized Added accept(String bed, Message.Samples samples) {
    long now = clock.millis();
    Source source = sources.computeIfAbsent(bed, unused -> new Source());
    List<Chunk> live = new ArrayList<>();
    Consumer<Message> collector =
        message -> {
          if (message instanceof Message.Samples ordered) {
            live.add(ordered.chunk());
          } else if (message instanceof Message.Source from) {
            source.device = from.device();
          }
        };
    if (now - source.heardMillis >= SILENCE_MILLIS) {
      source.order.accept(new Message.Silence(SILENCE_MILLIS), ParameterSet.defaults(), old -> {});
      source.addedMillis = now;
    } else if (now - source.addedMillis >= STALL_MILLIS) {
      source.order.accept(new Message.Stalled(STALL_MILLIS), ParameterSet.defaults(), old -> {});
      source.addedMillis = now;
    }
    source.heardMillis = now;
    source.assignedMillis = samples.assigned() ? now : source.assignedMillis;
    // After a restart the other of two devices may come first, so follow the topology's choice.
    boolean preferred =
        samples.assigned()
            || (now - source.assignedMillis >= SILENCE_MILLIS
                && !samples.device().isEmpty()
                && samples.device().equals(source.measuredDevice));
    source.order.accept(
        new Message.Samples(samples.chunk(), samples.device(), preferred),
        ParameterSet.defaults(),
        collector);
    source.addedMillis = live.isEmpty() ? source.addedMillis : now;
    source.chunks += live.size();
    forgetTheQuietest(now);
    return new Added(live, source.device, source.chunks >= CHUNKS_OF_A_REAL_BED);
  }

  /** One device's signal among chunks that were read back from the topic, in order. */
  public static List<Chunk> inOrder(List<Message.Samples> arrived) {
    Stage order = StageKind.ORDER.create(Models.SHIPPED);
    List<Chunk> chunks = new ArrayList<>();
    Consumer<Message> collector =
        message -> {
          if (message instanceof Message.Samples ordered) {
            chunks.add(ordered.chunk());
          } else if (message instanceof Message.Backfill backfill) {
            chunks.add(backfill.chunk());
          }
        };
    arrived.forEach(samples -> order.accept(samples, ParameterSet.defaults(), collector));
    order.accept(new Message.Flush(), ParameterSet.defaults(), collector);
    chunks.sort(Comparator.comparingLong(Chunk::startMicros));
    return chunks;
  }

  /** Notes the device that the bed's latest window came from. */
  public synchronized void measured(String bed, String device) {
    Source source = sources.get(bed);
    if (source != null) {
      source.measuredDevice = device;
    }
  }

  /** The bed has another patient, or another recording. */
  public synchronized void clear(String bed) {
    sources.remove(bed);
  }

  private void forgetTheQuietest(long now) {
    var quietest = sources.values().iterator();
    if (now - quietest.next().heardMillis > ABANDONED_MILLIS || sources.size() > MAX_BEDS) {
      quietest.remove();
    }
  }
}
