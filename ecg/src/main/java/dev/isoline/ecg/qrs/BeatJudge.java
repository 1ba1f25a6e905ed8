package dev.isoline.ecg.qrs;

/** The two questions that {@link LearnedDetector} asks. Answers are log odds of a beat. */
public interface BeatJudge {

  /** How many numbers describe a candidate in one lead. */
  int LEAD_FEATURES = 56;

  /** How many numbers describe a candidate's place among its neighbours. */
  int RHYTHM_FEATURES = 32;

  /** Does the candidate at this index of the run look like a QRS complex in these leads? */
  float byShape(long index, float[][] featuresByLead);

  /** Is it a beat, given its shape's odds, the beats before it and the candidates after it? */
  float byRhythm(long index, float[] features);
}
