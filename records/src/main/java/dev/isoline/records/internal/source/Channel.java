package dev.isoline.records.internal.source;

import dev.isoline.records.VoltageUnit;
import dev.isoline.records.text.Texts;
import java.util.Optional;

/**
 * One signal of a file, ECG or not.
 *
 * @param unit as the file names it; empty where it names none
 * @param defect why its samples cannot be used; empty where they can
 */
public record Channel(String name, double rateHz, String unit, String defect) {

  private static final int MAX_NAME_LENGTH = 40;

  public Channel {
    name = Texts.shortened(name, MAX_NAME_LENGTH);
  }

  public Optional<VoltageUnit> voltageUnit() {
    return VoltageUnit.parse(unit);
  }
}
