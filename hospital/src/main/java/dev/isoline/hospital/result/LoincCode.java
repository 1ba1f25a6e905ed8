package dev.isoline.hospital.result;

import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import java.util.List;

/** A LOINC code and its name. */
public record LoincCode(String loinc, String display) {

  /** The codes of a quantity, the most specific first: two QTc formulas have their own. */
  public static List<LoincCode> of(Quantity quantity, QtcFormula formula) {
    String name = quantity.title();
    var general = new LoincCode(quantity.loinc(), name);
    if (quantity != Quantity.QTC) {
      return List.of(general);
    }
    return switch (formula) {
      case FRIDERICIA ->
          List.of(new LoincCode("76634-5", name + " based on Fridericia formula"), general);
      case BAZETT -> List.of(new LoincCode("76635-2", name + " based on Bazett formula"), general);
      case FRAMINGHAM, HODGES -> List.of(general);
    };
  }
}
