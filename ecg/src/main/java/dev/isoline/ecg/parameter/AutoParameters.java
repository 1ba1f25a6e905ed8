package dev.isoline.ecg.parameter;

import dev.isoline.ecg.Parameter;
import java.util.List;

/** The parameters of the {@code auto} engine. */
public final class AutoParameters {

  public static final Parameter P_ON_SHIFT = shift("p_on", "P onset", 60);
  public static final Parameter P_OFF_SHIFT = shift("p_off", "P end", 60);
  public static final Parameter QRS_ON_SHIFT = shift("qrs_on", "QRS onset", 40);
  public static final Parameter QRS_OFF_SHIFT = shift("qrs_off", "QRS end", 40);
  public static final Parameter T_OFF_SHIFT = shift("t_off", "T end", 150);

  public static final Parameter P_PRESENCE =
      Parameter.number("auto.p_presence", "", 0.05, 0.95, 0.8, "Belief needed to report a P wave");

  public static final Parameter WAVELET_WEIGHT =
      Parameter.number(
          "auto.wavelet_weight",
          "",
          0,
          10,
          0,
          "How much the wavelet delineator's T end counts as evidence");

  public static final Parameter MAX_QT_SPREAD =
      Parameter.number("auto.max_qt_spread", "ms", 10, 200, 130, "A QT with a wider ± is withheld");

  public static final Parameter MAX_PR_SPREAD =
      Parameter.number("auto.max_pr_spread", "ms", 10, 200, 60, "A PR with a wider ± is withheld");

  public static final Parameter MODEL =
      Parameter.number(
          "auto.model", "", 0, 999_999_999, 0, "Id of a tuned network; 0 is the shipped one");

  public static final List<Parameter> ALL =
      List.of(
          MODEL,
          P_ON_SHIFT,
          P_OFF_SHIFT,
          QRS_ON_SHIFT,
          QRS_OFF_SHIFT,
          T_OFF_SHIFT,
          P_PRESENCE,
          WAVELET_WEIGHT,
          MAX_QT_SPREAD,
          MAX_PR_SPREAD);

  private AutoParameters() {}

  private static Parameter shift(String mark, String words, double most) {
    return Parameter.number(
        "auto." + mark + "_shift", "ms", -most, most, 0, "Added to the " + words);
  }
}
