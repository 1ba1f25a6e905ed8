package dev.isoline.ecg.hmm;

import java.util.List;

/** The five hidden states, in the order in which a beat passes them. */
public enum WaveState {
  P,
  /** From the end of P to the onset of QRS. */
  BASELINE_1,
  QRS,
  /** From the end of QRS to the end of T, so with the ST segment. */
  T,
  /** From the end of T to the next beat. */
  BASELINE_2;

  public static final List<WaveState> ALL = List.of(values());

  public WaveState previous() {
    return ALL.get((ordinal() + ALL.size() - 1) % ALL.size());
  }
}
