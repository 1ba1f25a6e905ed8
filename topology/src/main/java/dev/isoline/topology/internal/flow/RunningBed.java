package dev.isoline.topology.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.topology.internal.state.BedRecord;
import dev.isoline.topology.internal.state.Occupant;
import dev.isoline.topology.internal.state.Reception;
import dev.isoline.topology.internal.state.SnapshotSchedule;
import java.util.ArrayList;
import java.util.List;

/** One bed in memory. Only its task's thread changes it; the metrics read the volatile fields. */
final class RunningBed {

  private static final int REMEMBERED_COMMANDS = 16;

  private static final long ESTABLISHING_MICROS = 3_000_000;
  private static final long ESTABLISHING_CHUNK_MICROS = 15_000_000;

  final String id;
  final byte[] key;
  final SnapshotSchedule schedule;

  // As in the stored record.
  long snapshot;
  ParameterSet parameters;
  Limits limits;
  long arrivedMillis;
  boolean established;
  final Occupant storedOccupant;
  volatile Reception reception;
  private final List<String> commandIds;

  StayState stay;

  /** When the latest chunk was processed, on the wall clock; 0 if none was since a restart. */
  long heardWallMillis;

  /** Until then, on the listening clock, a gap in the signal is put down to an outage of ours. */
  long outageUntilMillis = Long.MIN_VALUE;

  boolean afterOutage;

  private long firstSignalMicros;

  /** Whether the stages in memory are up to date with the journal. */
  boolean loaded;

  /** When the latest chunk came, on the partition's listening clock. */
  long heardMillis;

  /** Whether the latest window had a QT. */
  volatile boolean measured;

  RunningBed(String id, BedRecord record, StayState stay, long nowMillis) {
    this.id = id;
    key = id.getBytes(UTF_8);
    schedule = new SnapshotSchedule(id);
    snapshot = record.snapshot();
    parameters = record.parameters();
    limits = record.limits();
    this.stay = stay;
    storedOccupant = record.occupant();
    established = record.established();
    arrivedMillis = record.arrivedMillis();
    reception = record.reception();
    commandIds = new ArrayList<>(record.commandIds());
    heardMillis = nowMillis;
  }

  BedRecord toRecord() {
    return new BedRecord(
        snapshot,
        parameters,
        limits,
        reception,
        Occupant.NOBODY,
        List.copyOf(commandIds),
        arrivedMillis,
        established);
  }

  /** Counts a chunk, and says whether the bed is from now on more than a stray packet or two. */
  boolean becomesEstablished(Chunk chunk) {
    if (established) {
      return false;
    }
    long neededMicros = firstSignalMicros == 0 ? ESTABLISHING_CHUNK_MICROS : ESTABLISHING_MICROS;
    firstSignalMicros += chunk.endMicros() - chunk.startMicros();
    established = firstSignalMicros >= neededMicros;
    return established;
  }

  /** Notes a command's id, and says whether it is new. */
  boolean isNewCommand(String commandId) {
    if (commandId.isEmpty()) {
      return true;
    }
    if (commandIds.contains(commandId)) {
      return false;
    }
    commandIds.add(commandId);
    if (commandIds.size() > REMEMBERED_COMMANDS) {
      commandIds.remove(0);
    }
    return true;
  }
}
