package dev.isoline.ward.internal.fhir;

import dev.isoline.ward.internal.state.Reading;
import java.util.List;

/** The values of a reading that other systems get, with their LOINC codes and UCUM units. */
public enum Measure {
  HEART_RATE("8867-4", "Heart rate", "/min"),
  PR("8625-6", "P-R Interval", "ms"),
  QRS("8633-0", "QRS duration", "ms"),
  QT("8634-8", "Q-T interval", "ms"),
  QTC("8636-3", "Q-T interval corrected", "ms");

  /** A LOINC code and its name. */
  public record Code(String loinc, String display) {}

  private final String loinc;
  private final String display;
  private final String unit;

  Measure(String loinc, String display, String unit) {
    this.loinc = loinc;
    this.display = display;
    this.unit = unit;
  }

  public String unit() {
    return unit;
  }

  /** NaN when it was not measured. */
  public float in(Reading reading) {
    return switch (this) {
      case HEART_RATE -> reading.heartRateBpm();
      case PR -> reading.prMillis();
      case QRS -> reading.qrsMillis();
      case QT -> reading.qtMillis();
      case QTC -> reading.qtcMillis();
    };
  }

  /** The most specific first. */
  public List<Code> codes(Reading reading) {
    var general = new Code(loinc, display);
    if (this != QTC) {
      return List.of(general);
    }
    return switch (reading.formula()) {
      case FRIDERICIA ->
          List.of(new Code("76634-5", display + " based on Fridericia formula"), general);
      case BAZETT -> List.of(new Code("76635-2", display + " based on Bazett formula"), general);
      case FRAMINGHAM, HODGES -> List.of(general);
    };
  }
}
