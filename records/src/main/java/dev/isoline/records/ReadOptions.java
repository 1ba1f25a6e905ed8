package dev.isoline.records;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the reader is told besides the file. A rate, unit or gain fills in what a file leaves open;
 * one that contradicts the file is refused.
 *
 * @param leads names, or positions from 0 among the file's signals; none takes the ECG leads
 * @param countsPerMillivolt the gain of a file of raw converter counts
 */
public record ReadOptions(
    List<String> leads,
    OptionalDouble rateHz,
    Optional<VoltageUnit> unit,
    OptionalDouble countsPerMillivolt) {

  public static final ReadOptions DEFAULT =
      new ReadOptions(List.of(), OptionalDouble.empty(), Optional.empty(), OptionalDouble.empty());

  public ReadOptions {
    leads = List.copyOf(leads);
  }

  public ReadOptions withLeads(String... namesOrPositions) {
    return new ReadOptions(List.of(namesOrPositions), rateHz, unit, countsPerMillivolt);
  }

  public ReadOptions withRateHz(double hertz) {
    return new ReadOptions(leads, OptionalDouble.of(hertz), unit, countsPerMillivolt);
  }

  public ReadOptions withUnit(VoltageUnit samplesUnit) {
    return new ReadOptions(leads, rateHz, Optional.of(samplesUnit), OptionalDouble.empty());
  }

  public ReadOptions withCountsPerMillivolt(double gain) {
    return new ReadOptions(leads, rateHz, Optional.empty(), OptionalDouble.of(gain));
  }
}
