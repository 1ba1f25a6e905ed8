package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.Parameter;
import java.util.List;

/** The parameters of QRS detection. */
public final class DetectorParameters {
  public static final List<Parameter> ALL = List.of();

  private DetectorParameters() {}
}
