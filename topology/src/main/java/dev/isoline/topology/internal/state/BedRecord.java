package dev.isoline.topology.internal.state;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import dev.isoline.topology.internal.parameters.StoredSets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bed as of its latest snapshot.
 *
 * @param snapshot counts the snapshots; a journal entry with another count is out of date
 * @param parameters the set under which the journal since the snapshot was processed
 * @param occupant is read from format 1 only; the store of stays has taken its place
 * @param commandIds those of the latest commands to the stages, oldest first
 * @param arrivedMillis when the latest chunk reached Kafka
 * @param established whether the bed has sent more than a moment of signal
 */
public record BedRecord(
    long snapshot,
    ParameterSet parameters,
    Limits limits,
    Reception reception,
    Occupant occupant,
    List<String> commandIds,
    long arrivedMillis,
    boolean established) {

  public static final BedRecord EMPTY =
      new BedRecord(
          0,
          ParameterSet.defaults(),
          Limits.DEFAULT,
          Reception.IDLE,
          Occupant.NOBODY,
          List.of(),
          0,
          false);

  private static final int FORMAT = 2;

  byte[] toBytes() {
    StateWriter out = new StateWriter().writeInt(FORMAT).writeLong(snapshot);
    StoredValues.writeLimits(limits, StoredSets.write(parameters, out));
    return out.writeString(reception.name())
        .writeStrings(commandIds)
        .writeLong(arrivedMillis)
        .writeBoolean(established)
        .toBytes();
  }

  public static BedRecord of(byte[] bytes) {
    StateReader in = new StateReader(bytes);
    in.readVersion("a bed's record", FORMAT);
    return new BedRecord(
        in.readLong(),
        StoredSets.read(in),
        StoredValues.readLimits(in),
        Reception.valueOf(in.readString()),
        in.version() == 1
            ? new Occupant(unlessEmpty(in.readString()), unlessEmpty(in.readString()))
            : Occupant.NOBODY,
        in.readStrings(),
        in.version() == 1 ? 0 : in.readLong(),
        in.version() == 1 || in.readBoolean());
  }

  private static @Nullable String unlessEmpty(String text) {
    return text.isEmpty() ? null : text;
  }
}
