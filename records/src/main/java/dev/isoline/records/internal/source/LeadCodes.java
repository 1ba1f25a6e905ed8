package dev.isoline.records.internal.source;

import java.util.List;
import java.util.Optional;

/** The numbers that SCP-ECG gives to leads. DICOM and MFER use the same ones. */
public final class LeadCodes {
  private static final List<String> FROM_1 =
      List.of("I II V1 V2 V3 V4 V5 V6 V7 V2R V3R V4R V5R V6R V7R X Y Z CC5 CM5".split(" "));
  private static final List<String> FROM_61 =
      List.of("III aVR aVL aVF -aVR V8 V9 V8R V9R".split(" "));

  private LeadCodes() {}

  public static Optional<String> name(long code) {
    if (code >= 1 && code <= FROM_1.size()) {
      return Optional.of(FROM_1.get((int) code - 1));
    }
    return code >= 61 && code < 61 + FROM_61.size()
        ? Optional.of(FROM_61.get((int) code - 61))
        : Optional.empty();
  }
}
