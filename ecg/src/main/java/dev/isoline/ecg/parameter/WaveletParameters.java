package dev.isoline.ecg.parameter;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The parameters of the wavelet delineator. Each is declared with its range, its default, and the
 * value that gives the delineator of Dumont et al.: their Table II for the 30 that they have, whose
 * symbols stand in brackets, and for the others the value that switches the addition off.
 *
 * <p>The defaults are what {@code isoline tune --operators refining} finds on the QT Database.
 */
public final class WaveletParameters {

  private static final Map<Parameter, String> PUBLISHED = new LinkedHashMap<>();

  public static final Parameter R_BEFORE =
      millis(
          "r_before",
          30,
          200,
          132.5,
          118,
          "Search for the main QRS slopes this far before the R mark (R1)");
  public static final Parameter R_AFTER =
      millis(
          "r_after",
          30,
          200,
          114.5,
          111,
          "Search for the main QRS slopes this far after the R mark (R2)");
  public static final Parameter Q_LIMIT =
      millis(
          "q_limit",
          30,
          200,
          63.8,
          88,
          "Search for earlier QRS slopes this far before the R wave (QRS Qlim)");
  public static final Parameter S_LIMIT =
      millis(
          "s_limit",
          40,
          240,
          101.3,
          154,
          "Search for later QRS slopes this far after the R wave (QRS Slim)");
  public static final Parameter Q_SLOPE =
      share(
          "q_slope",
          0.01,
          0.4,
          0.079,
          0.09,
          "Share of the steepest QRS slope that makes an earlier one significant (γ QRSpre)");
  public static final Parameter S_SLOPE =
      share(
          "s_slope",
          0.01,
          0.4,
          0.108,
          0.11,
          "Share of the steepest QRS slope that makes a later one significant (γ QRSpost)");
  public static final Parameter QRS_ON_RISING =
      share(
          "qrs_on_rising",
          0.01,
          0.9,
          0.057,
          0.07,
          "Share of a rising first slope left at QRS onset (ξ QRSon pos)");
  public static final Parameter QRS_ON_FALLING =
      share(
          "qrs_on_falling",
          0.01,
          0.9,
          0.07,
          0.07,
          "Share of a falling first slope left at QRS onset (ξ QRSon neg)");
  public static final Parameter QRS_OFF_RISING =
      share(
          "qrs_off_rising",
          0.01,
          0.9,
          0.235,
          0.21,
          "Share of a rising last slope left at QRS end (ξ QRSend pos)");
  public static final Parameter QRS_OFF_FALLING =
      share(
          "qrs_off_falling",
          0.01,
          0.9,
          0.085,
          0.23,
          "Share of a falling last slope left at QRS end (ξ QRSend neg)");

  public static final Parameter P_RR =
      millis("p_rr", 400, 1200, 622, 664, "RR above which the slow P window is used (P RR)");
  public static final Parameter P_FROM_SLOW =
      millis(
          "p_from_slow",
          180,
          460,
          298.2,
          278,
          "The P window opens this long before R at slow rates (P11)");
  public static final Parameter P_TO_SLOW =
      millis(
          "p_to_slow",
          30,
          160,
          73.9,
          88,
          "The P window closes this long before R at slow rates (P21)");
  public static final Parameter P_FROM_FAST =
      millis(
          "p_from_fast",
          170,
          360,
          220.5,
          240,
          "The P window opens this long before R at fast rates (P12)");
  public static final Parameter P_TO_FAST =
      millis(
          "p_to_fast",
          30,
          160,
          89.3,
          99,
          "The P window closes this long before R at fast rates (P22)");
  public static final Parameter P_PRESENCE =
      share(
          "p_presence",
          0,
          0.6,
          0.199,
          0.12,
          "Share of the scale's RMS that a P wave's slope must reach (ε P)");
  public static final Parameter P_SLOPE =
      share(
          "p_slope",
          0.05,
          1,
          0.334,
          0.4,
          "Share of the steepest P slope that makes another significant (γ P)");
  public static final Parameter P_ON =
      share("p_on", 0.05, 0.95, 0.458, 0.41, "Share of the first P slope left at P onset (ξ Pon)");
  public static final Parameter P_OFF =
      share("p_off", 0.05, 0.95, 0.783, 0.76, "Share of the last P slope left at P end (ξ Pend)");

  public static final Parameter T_RR_FAST =
      millis("t_rr_fast", 450, 1000, 726, 705, "RR below which the fast T window is used (T RR1)");
  public static final Parameter T_RR_SLOW =
      millis(
          "t_rr_slow", 1000, 1600, 1235, 1231, "RR above which the slow T window is used (T RR2)");
  public static final Parameter T_FROM =
      millis("t_from", 40, 220, 114.1, 111, "The T window opens this long after S (T11)");
  public static final Parameter T_FROM_FAST =
      millis(
          "t_from_fast",
          40,
          180,
          90,
          90,
          "The T window opens this long after S at fast rates (T12)");
  public static final Parameter T_TO =
      millis(
          "t_to",
          300,
          760,
          443,
          441,
          "The T window closes this long after S at middling rates (T21)");
  public static final Parameter T_TO_FAST =
      share(
          "t_to_fast",
          0.4,
          0.95,
          0.545,
          0.6,
          "The T window closes this share of RR after S at fast rates (T22)");
  public static final Parameter T_TO_SLOW =
      millis(
          "t_to_slow",
          400,
          800,
          533,
          581,
          "The T window closes this long after S at slow rates (T23)");
  public static final Parameter T_PRESENCE =
      share(
          "t_presence",
          0,
          0.6,
          0.162,
          0.24,
          "Share of the scale's RMS that a T wave's slope must reach (ε T)");
  public static final Parameter T_SLOPE =
      share(
          "t_slope",
          0.05,
          1,
          0.317,
          0.28,
          "Share of the steepest T slope that makes another significant (γ T)");
  public static final Parameter T_ON =
      share("t_on", 0.05, 0.95, 0.152, 0.17, "Share of the first T slope left at T onset (ξ Ton)");
  public static final Parameter T_OFF =
      share("t_off", 0.05, 0.95, 0.258, 0.36, "Share of the last T slope left at T end (ξ Tend)");

  public static final Parameter QRS_PAUSE =
      millis("qrs_pause", 16, 80, 62.6, 48, "Slopes further apart than this are not of one QRS");
  public static final Parameter QRS_NOISE =
      share(
          "qrs_noise",
          0,
          4,
          0.1,
          0,
          "Multiple of the noise on scale 2 that a significant QRS slope needs on top");
  public static final Parameter QRS_ON_FLOOR =
      share(
          "qrs_on_floor",
          0,
          0.15,
          0.0305,
          0,
          "Share of the steepest QRS slope that is added to the onset's threshold");
  public static final Parameter Q_SLUR =
      share(
          "q_slur",
          0.02,
          1,
          0.992,
          1,
          "Share of the steepest slope on scale 3 that makes an earlier one part of the QRS; 1 is never");
  public static final Parameter S_SLUR =
      share(
          "s_slur",
          0.02,
          1,
          0.999,
          1,
          "Share of the steepest slope on scale 3 that makes a later one part of the QRS; 1 is never");
  public static final Parameter Q_SLUR_EDGE =
      share(
          "q_slur_edge",
          0.05,
          0.95,
          0.447,
          0.5,
          "Share of the first slope on scale 3 left at QRS onset");
  public static final Parameter S_SLUR_EDGE =
      share(
          "s_slur_edge",
          0.05,
          0.95,
          0.714,
          0.7,
          "Share of the last slope on scale 3 left at QRS end");
  public static final Parameter P_AFTER_R =
      millis(
          "p_after_r",
          0,
          600,
          22,
          0,
          "The P window opens at least this long after the R before, at 60 bpm; it scales with √RR");
  public static final Parameter P_BEFORE_QRS =
      millis(
          "p_before_qrs",
          0,
          60,
          38.4,
          0,
          "The P window closes at least this long before QRS onset");
  public static final Parameter T_UNFINISHED =
      share(
          "t_unfinished",
          0.2,
          1,
          0.9,
          1,
          "Share of a T wave's height left at its end that reopens the window; 1 is never");
  public static final Parameter T_REOPEN_GAP =
      millis(
          "t_reopen_gap",
          100,
          300,
          240,
          240,
          "A reopened T window closes this long before the next R");

  public static final Parameter VERIFICATION =
      declare(
          Parameter.choice(
              "wavelet.verification",
              "Whether P and T are checked against the isoelectric level",
              "on",
              "off"),
          0);

  public static final Parameter P_LEAD = lead("p_lead", "P");
  public static final Parameter T_LEAD = lead("t_lead", "T");

  public static final Parameter P_ON_SHIFT =
      millis("p_on_shift", -60, 60, -0.4, 0, "Added to the P onset");
  public static final Parameter P_PEAK_SHIFT =
      millis("p_peak_shift", -20, 20, -2.5, 0, "Added to the P peak");
  public static final Parameter P_OFF_SHIFT =
      millis("p_off_shift", -60, 60, 1.2, 0, "Added to the P end");
  public static final Parameter QRS_ON_SHIFT =
      millis("qrs_on_shift", -60, 60, -7.8, 0, "Added to the QRS onset");
  public static final Parameter QRS_OFF_SHIFT =
      millis("qrs_off_shift", -60, 60, 1.6, 0, "Added to the QRS end");
  public static final Parameter T_PEAK_SHIFT =
      millis("t_peak_shift", -20, 20, -3.2, 0, "Added to the T peak");
  public static final Parameter T_OFF_SHIFT =
      millis("t_off_shift", -150, 150, -3.7, 0, "Added to the T end");

  public static final List<Parameter> ALL = List.copyOf(PUBLISHED.keySet());

  private WaveletParameters() {}

  /** The values, by name, that give the delineator as Dumont et al. published it. */
  public static Map<String, String> published() {
    return ALL.stream().collect(Collectors.toMap(Parameter::name, PUBLISHED::get));
  }

  private static Parameter millis(
      String name, double min, double max, double value, double published, String meaning) {
    return declare(Parameter.number("wavelet." + name, "ms", min, max, value, meaning), published);
  }

  private static Parameter share(
      String name, double min, double max, double value, double published, String meaning) {
    return declare(Parameter.number("wavelet." + name, "", min, max, value, meaning), published);
  }

  private static Parameter lead(String name, String wave) {
    String[] choices =
        IntStream.rangeClosed(0, Chunk.MAX_LEADS)
            .mapToObj(place -> place == 0 ? "all" : String.valueOf(place))
            .toArray(String[]::new);
    return declare(
        Parameter.choice(
            "wavelet." + name,
            "The lead, counted from 1, that alone gives the " + wave + " wave whenever it has one",
            choices),
        0);
  }

  private static Parameter declare(Parameter parameter, double published) {
    PUBLISHED.put(parameter, parameter.format(published));
    return parameter;
  }
}
