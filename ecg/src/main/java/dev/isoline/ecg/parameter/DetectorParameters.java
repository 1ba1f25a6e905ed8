package dev.isoline.ecg.parameter;

import static dev.isoline.ecg.Parameter.choice;
import static dev.isoline.ecg.Parameter.number;

import dev.isoline.ecg.Parameter;
import java.util.List;
import java.util.stream.Stream;

/** The parameters of QRS detection. */
public final class DetectorParameters {

  public static final String BY_ENGINE = "by_engine";
  public static final String GENETIC = "genetic";

  public static final Parameter DETECTOR =
      choice(
          "detector",
          "What finds the beats; by_engine takes the engine's own",
          BY_ENGINE,
          "pan_tompkins",
          "wavelet",
          "learned",
          "cnn");
  public static final Parameter MIN_AMPLITUDE =
      number(
          "detector.min_amplitude",
          "uV",
          10,
          500,
          50,
          "Smallest QRS, peak to peak, that can be a beat");

  public static final Parameter BEAT_BELIEF =
      number(
          "learned.beat_belief",
          "",
          0.05,
          0.95,
          0.6,
          "Belief that the learned detector needs to report a doubtful beat");

  public static final Parameter LOW_CUT =
      number("pan_tompkins.low_cut", "Hz", 3, 18, 7, "Lower edge of the Pan-Tompkins band-pass");
  public static final Parameter HIGH_CUT =
      number("pan_tompkins.high_cut", "Hz", 12, 45, 18, "Upper edge of the Pan-Tompkins band-pass");
  public static final Parameter INTEGRATION =
      number(
          "pan_tompkins.integration",
          "ms",
          60,
          200,
          120,
          "Width of the moving window over the squared slope");
  public static final Parameter THRESHOLD =
      number(
          "pan_tompkins.threshold",
          "",
          0.1,
          0.8,
          0.3,
          "Where the first thresholds lie between the noise and signal levels");
  public static final Parameter SEARCH_BACK_THRESHOLD =
      number(
          "pan_tompkins.search_back_threshold",
          "",
          0.2,
          1,
          0.5,
          "The second thresholds as a share of the first");
  public static final Parameter SEARCH_BACK_AFTER =
      number(
          "pan_tompkins.search_back_after",
          "RR",
          1.2,
          2.5,
          1.66,
          "Time without a beat that starts a search back");
  public static final Parameter REFRACTORY =
      number("pan_tompkins.refractory", "ms", 160, 280, 200, "Shortest time between two beats");
  public static final Parameter T_WAVE_WINDOW =
      number(
          "pan_tompkins.t_wave_window",
          "ms",
          250,
          500,
          360,
          "Time after a beat in which a peak may be its T wave");
  public static final Parameter T_WAVE_SLOPE =
      number(
          "pan_tompkins.t_wave_slope",
          "",
          0.2,
          1,
          0.5,
          "Share of the last beat's slope under which such a peak is a T wave");

  public static final Parameter LEARNING =
      choice(
          "pan_tompkins.learning",
          "How the signal level is learned and learned again: from the highest peak, or by the genetic fit of a square wave",
          "highest_peak",
          GENETIC);

  public static final Parameter REFPER =
      number("wavelet_detector.refper", "ms", 160, 280, 200, "Shortest time between two beats");
  public static final Parameter NSAMP =
      number(
          "wavelet_detector.nsamp",
          "s",
          2,
          300,
          262,
          "Span of the root mean square that sets the thresholds");
  public static final Parameter THRES1 =
      number(
          "wavelet_detector.thres1",
          "RR",
          0.2,
          1,
          0.5,
          "Time after a beat in which a wave may be its T wave");
  public static final Parameter THRES2 =
      number(
          "wavelet_detector.thres2",
          "",
          0.1,
          1.2,
          0.5,
          "Share of the beats' usual slope under which such a wave may be a T wave");

  /** The four numbers that Hernando et al. tune. */
  public static final List<Parameter> WAVELET = List.of(REFPER, NSAMP, THRES1, THRES2);

  /** The numbers that tuning Pan-Tompkins may change. */
  public static final List<Parameter> PAN_TOMPKINS =
      List.of(
          LOW_CUT,
          HIGH_CUT,
          INTEGRATION,
          THRESHOLD,
          SEARCH_BACK_THRESHOLD,
          SEARCH_BACK_AFTER,
          REFRACTORY,
          T_WAVE_WINDOW,
          T_WAVE_SLOPE);

  public static final List<Parameter> ALL =
      Stream.of(List.of(DETECTOR, MIN_AMPLITUDE, BEAT_BELIEF, LEARNING), PAN_TOMPKINS, WAVELET)
          .flatMap(List::stream)
          .toList();

  private DetectorParameters() {}
}
