package dev.isoline.topology.internal.state;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import dev.isoline.topology.internal.parameters.StoredSets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A bed as of its latest snapshot.
 *
 * @param snapshot counts the snapshots; a journal entry with another count is out of date
 * @param parameters the set under which the journal since the snapshot was processed
 * @param commandIds those of the latest commands, oldest first
 */
public record BedRecord(
    long snapshot,
    ParameterSet parameters,
    Limits limits,
    Reception reception,
    Occupant stay,
    List<String> commandIds) {

  public static final BedRecord EMPTY =
      new BedRecord(
          0, ParameterSet.defaults(), Limits.DEFAULT, Reception.IDLE, Occupant.NOBODY, List.of());

  private static final int FORMAT = 1;

  byte[] toBytes() {
    StateWriter out = new StateWriter().writeInt(FORMAT).writeLong(snapshot);
    StoredValues.writeLimits(limits, StoredSets.write(parameters, out));
    return out.writeString(reception.name())
        .writeString(Objects.requireNonNullElse(stay.id(), ""))
        .writeString(Objects.requireNonNullElse(stay.patientId(), ""))
        .writeStrings(commandIds)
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
        new Occupant(unlessEmpty(in.readString()), unlessEmpty(in.readString())),
        in.readStrings());
  }

  private static @Nullable String unlessEmpty(String text) {
    return text.isEmpty() ? null : text;
  }
}
