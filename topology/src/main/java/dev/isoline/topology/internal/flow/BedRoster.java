package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.topology.internal.runtime.ListeningClock;
import dev.isoline.topology.internal.state.BedRecord;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.internal.state.Reception;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The beds of one partition, and the watch for those that fall silent. */
final class BedRoster {

  /** The listening clock stood still for longer than this only if Kafka was out of reach. */
  private static final long OUTAGE_MILLIS = 5000;

  /** A gap is reported only once the missing chunks have been waited for. */
  private static final long GAP_REPORTED_MILLIS = 30_000;

  /** An ended recording that goes on this soon after an outage was broken off by it. */
  private static final long CARRIED_ON_MILLIS = 60_000;

  /** A bed that nobody is admitted to keeps its baseline and alerts through this much silence. */
  private static final long UNUSED_MILLIS = 24 * 3_600_000;

  private final Map<RunningBed, RuntimeException> unreadable = new HashMap<>();
  private final Map<String, RunningBed> beds = new ConcurrentHashMap<>();
  private final OutputForwarder outbox;
  private final PartitionStays stays;
  private final BedRunner runner;
  private final ListeningClock clock;
  private final int partition;

  /** Every bed's silence counts from now, so that a restart is not silence. */
  BedRoster(
      BedStore store,
      PartitionStays stays,
      BedRunner runner,
      OutputForwarder outbox,
      ListeningClock clock,
      int partition) {
    this.stays = stays;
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

  /** The silence of a bed that is to expect a patient's signal counts from now. */
  void expect(RunningBed bed) {
    bed.heardMillis = clock.nowMillis(partition);
  }

  /** Notes that the record in hand is a chunk of this bed. */
  void heard(RunningBed bed) {
    long listened = clock.nowMillis(partition);
    long unheardMillis = (outbox.nowMillis() - bed.heardWallMillis) - (listened - bed.heardMillis);
    // A sender that stops with Isoline may end its recording, and carry it on after the restart.
    boolean carriedOn =
        bed.reception == Reception.IDLE
            && bed.arrivedMillis > 0
            && listened - bed.heardMillis < CARRIED_ON_MILLIS;
    if ((bed.reception == Reception.RECEIVING || carriedOn)
        && unheardMillis > OUTAGE_MILLIS
        && outbox.stampMillis() - bed.arrivedMillis > OUTAGE_MILLIS) {
      bed.outageUntilMillis = listened + GAP_REPORTED_MILLIS;
    }
    bed.afterOutage = listened < bed.outageUntilMillis;
    bed.heardMillis = listened;
    bed.heardWallMillis = outbox.nowMillis();
    bed.arrivedMillis = outbox.stampMillis();
  }

  /** Tells the stages of each bed that has now been silent for its limit. */
  void checkSilence() {
    long processedMillis = clock.processedMillis(partition);
    for (RunningBed bed : beds.values()) {
      long silentMillis = processedMillis - bed.heardMillis;
      boolean expected = bed.reception == Reception.RECEIVING || bed.reception == Reception.AWAITED;
      if (!expected && isUnused(bed)) {
        outbox.handling(bed.id);
        giveBack(bed, "bed_unused");
      } else if (expected && silentMillis >= bed.limits.noDataSeconds() * 1000L) {
        outbox.handling(bed.id);
        if (StayBook.isLeftover(bed.stay, bed.arrivedMillis)) {
          giveBack(bed, "bed_empty");
        } else if (!bed.established
            && !bed.stay.getAdmitted()
            && bed.stay.getOpenAlerts().isEmpty()) {
          outbox.reject(
              RejectionCause.TOO_SHORT,
              "nobody is admitted to this bed, and it sent too little signal to measure");
          giveBack(bed, null);
        } else {
          bed.reception = bed.reception == Reception.AWAITED ? Reception.MISSING : Reception.SILENT;
          bed.measured = false;
          runner.tell(bed, new Message.Silence(silentMillis));
        }
      }
    }
  }

  /** Starts afresh each bed whose stored record could not be read. */
  void resetUnreadable() {
    unreadable.forEach(
        (bed, cause) -> {
          outbox.handling(bed.id);
          runner.reset(bed, new Batch.Fault(StageKind.ORDER, cause));
        });
    unreadable.clear();
  }

  /**
   * Forgets a bed, but for limits that somebody has set. Its open alerts are cleared if why is
   * given.
   */
  private void giveBack(RunningBed bed, @Nullable String closedBy) {
    runner.empty(bed, closedBy);
    bed.arrivedMillis = 0;
    bed.established = false;
    if (bed.limits.equals(Limits.DEFAULT)) {
      remove(bed);
    } else {
      runner.setLimits(bed);
    }
  }

  private boolean isUnused(RunningBed bed) {
    return !bed.stay.getAdmitted()
        && bed.arrivedMillis > 0
        && outbox.nowMillis() - bed.arrivedMillis >= UNUSED_MILLIS;
  }

  private void restore(String id, byte[] stored) {
    try {
      add(id, BedRecord.of(stored));
    } catch (RuntimeException e) {
      RunningBed bed = add(id, BedRecord.EMPTY);
      bed.limits = Events.fromAvro(bed.stay.getLimits());
      unreadable.put(bed, e);
    }
  }

  private RunningBed add(String id, BedRecord record) {
    RunningBed bed = new RunningBed(id, record, stays.present(id), clock.nowMillis(partition));
    if (bed.arrivedMillis == 0 && bed.reception == Reception.SILENT) {
      bed.arrivedMillis = outbox.nowMillis(); // release 0.1.0 did not store it
    }
    beds.put(id, bed);
    return bed;
  }
}
