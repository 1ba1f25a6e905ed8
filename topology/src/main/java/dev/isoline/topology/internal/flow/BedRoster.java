package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.topology.internal.runtime.ListeningClock;
import dev.isoline.topology.internal.state.BedRecord;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.internal.state.Reception;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The beds of one partition, and the watch for those that fall silent. */
final class BedRoster {

  private final Map<String, RunningBed> beds = new ConcurrentHashMap<>();
  private final OutputForwarder outbox;
  private final BedRunner runner;
  private final ListeningClock clock;
  private final int partition;

  /** Every bed's silence counts from now, so that a restart is not silence. */
  BedRoster(
      BedStore store,
      BedRunner runner,
      OutputForwarder outbox,
      ListeningClock clock,
      int partition) {
    this.runner = runner;
    this.outbox = outbox;
    this.clock = clock;
    this.partition = partition;
    store.forEachBed(this::restore);
  }

  Collection<RunningBed> all() {
    return beds.values();
  }

  @Nullable RunningBed find(String id) {
    return beds.get(id);
  }

  RunningBed findOrAdd(String id) {
    RunningBed bed = find(id);
    return bed == null ? add(id, BedRecord.EMPTY) : bed;
  }

  void remove(RunningBed bed) {
    beds.remove(bed.id);
  }

  void heard(RunningBed bed) {
    bed.heardMillis = clock.nowMillis(partition);
  }

  /** Tells the stages of each bed that has now been silent for its limit. */
  void checkSilence() {
    long processedMillis = clock.processedMillis(partition);
    for (RunningBed bed : beds.values()) {
      long silentMillis = processedMillis - bed.heardMillis;
      if (bed.reception == Reception.RECEIVING
          && silentMillis >= bed.limits.noDataSeconds() * 1000L) {
        outbox.handling(bed);
        bed.reception = Reception.SILENT;
        bed.measured = false;
        runner.tell(bed, new Message.Silence(silentMillis));
      }
    }
  }

  private void restore(String id, byte[] stored) {
    try {
      add(id, BedRecord.of(stored));
    } catch (RuntimeException e) {
      RunningBed bed = add(id, BedRecord.EMPTY);
      outbox.handling(bed);
      runner.reset(bed, new Batch.Fault(StageKind.ORDER, e));
    }
  }

  private RunningBed add(String id, BedRecord record) {
    RunningBed bed = new RunningBed(id, record, clock.nowMillis(partition));
    beds.put(id, bed);
    return bed;
  }
}
