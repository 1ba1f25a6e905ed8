package dev.isoline.hospital.wcm;

import java.util.List;
import java.util.Optional;

/** The codes of ISO 11073-10101 for the voltages of the twelve standard leads. */
public final class EcgLeads {

  private static final List<String> NAMES =
      List.of("I", "II", "V1", "V2", "V3", "V4", "V5", "V6", "III", "aVR", "aVL", "aVF");

  /** An ECG whose lead is not stated. */
  static final String ANY_LEAD = "131328";

  static final String NAME_PREFIX = "MDC_ECG_ELEC_POTL_";

  private static final List<String> CODES =
      List.of(
          "131329", "131330", "131331", "131332", "131333", "131334", "131335", "131336", "131389",
          "131390", "131391", "131392");

  private EcgLeads() {}

  public static Optional<String> withCode(String code) {
    return CODES.contains(code) ? Optional.of(NAMES.get(CODES.indexOf(code))) : Optional.empty();
  }

  /** The usual spelling of a lead whose name is given in any letter case. */
  public static Optional<String> named(String name) {
    return NAMES.stream().filter(name::equalsIgnoreCase).findFirst();
  }

  static String codeOf(String lead) {
    return named(lead).map(name -> CODES.get(NAMES.indexOf(name))).orElse(ANY_LEAD);
  }

  /** The lead that an OBX-3 names, if it is an ECG. Some senders' codes are off, so names win. */
  static Optional<String> of(String code, String name) {
    String lead = name.replaceFirst("^MDC_ECG_(ELEC_POTL|LEAD)_", "");
    if (!lead.equals(name) && lead.matches("\\w{1,12}")) {
      return named(lead).or(() -> withCode(code)).or(() -> Optional.of(lead));
    }
    return withCode(code).or(() -> Optional.of("ECG").filter(any -> code.equals(ANY_LEAD)));
  }
}
