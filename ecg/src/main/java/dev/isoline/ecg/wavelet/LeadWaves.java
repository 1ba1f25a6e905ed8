package dev.isoline.ecg.wavelet;

/** What the searches have found in one lead. Reused from beat to beat. */
final class LeadWaves {

  final Wave p = new Wave();
  final Wave qrs = new Wave();
  final Wave t = new Wave();

  /** The last peak of the QRS, from which the T window is measured. */
  int s;

  double isoelectricMicrovolts;
}
