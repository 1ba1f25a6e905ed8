package dev.isoline.optimizer.internal.service;

import java.util.Map;

/**
 * Whether a challenger may replace the champion. Errors are means over the test patients.
 *
 * @param leastGainMillis the gain that is left when chance has been allowed for
 */
record Judgement(
    boolean passed,
    String reason,
    double championMillis,
    double challengerMillis,
    double leastGainMillis,
    int patients) {

  static final String CHAMPION_ERROR = "champion_error_ms";
  static final String CHALLENGER_ERROR = "challenger_error_ms";
  static final String TEST_PATIENTS = "test_patients";

  Map<String, Double> scores() {
    return Map.of(
        CHAMPION_ERROR,
        championMillis,
        CHALLENGER_ERROR,
        challengerMillis,
        "gain_lower_bound_ms",
        leastGainMillis,
        TEST_PATIENTS,
        (double) patients);
  }
}
