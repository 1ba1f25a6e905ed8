package dev.isoline.ecg.parameter;

import static dev.isoline.ecg.Parameter.number;

import dev.isoline.ecg.Parameter;
import java.util.List;

/** The parameters of the {@code cnn} engine. */
public final class CnnParameters {

  public static final Parameter LEADS =
      number("cnn.leads", "", 1, 12, 3, "How many of the cleanest leads are delineated together");
  public static final Parameter R_THRESHOLD =
      number("cnn.r_threshold", "", 0.05, 0.95, 0.5, "Lowest output of the R network at a beat");
  public static final Parameter P_THRESHOLD =
      number("cnn.p_threshold", "", 0.01, 0.95, 0.3, "Lowest output of the P network at a P peak");
  public static final Parameter T_THRESHOLD =
      number("cnn.t_threshold", "", 0.01, 0.95, 0.05, "Lowest output of the T network at a T peak");

  public static final List<Parameter> ALL = List.of(LEADS, R_THRESHOLD, P_THRESHOLD, T_THRESHOLD);

  private CnnParameters() {}
}
