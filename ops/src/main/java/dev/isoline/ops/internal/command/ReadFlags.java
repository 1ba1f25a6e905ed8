package dev.isoline.ops.internal.command;

import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read a record. */
public final class ReadFlags {

  @Option(
      names = "--leads",
      split = ",",
      paramLabel = "LEAD",
      description = "Leads by name (II,V5) or position from 0 (0,1). Default: every ECG lead.")
  private @Nullable List<String> leads;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "Samples a second, for a table that does not settle it, or whose clock is off.")
  private @Nullable Double rateHz;

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "uV, mV or V, for a file that states no unit, or the wrong one.")
  private @Nullable String unit;

  @Option(
      names = "--gain",
      paramLabel = "N",
      description = "Counts a millivolt, for a CSV file of raw converter counts.")
  private @Nullable Double gain;

  public ReadOptions toOptions() {
    if (leads != null && leads.isEmpty()) {
      throw new BadInputException("--leads names no lead");
    }
    if (unit != null && gain != null) {
      throw new BadInputException("give --unit or --gain, not both");
    }
    Optional<VoltageUnit> parsed = Optional.ofNullable(unit).flatMap(VoltageUnit::parse);
    if (unit != null && parsed.isEmpty()) {
      throw new BadInputException("--unit '" + unit + "' is not one of nV, uV, mV, V");
    }
    return new ReadOptions(
        leads == null ? List.of() : leads,
        positive("--rate", rateHz),
        parsed,
        positive("--gain", gain));
  }

  private static OptionalDouble positive(String flag, @Nullable Double value) {
    if (value != null && !(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(flag + " " + value + " is not a number above 0");
    }
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
