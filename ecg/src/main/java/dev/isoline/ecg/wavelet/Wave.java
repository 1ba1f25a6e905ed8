package dev.isoline.ecg.wavelet;

/** One wave in one lead, as positions in the scales. Reused from beat to beat. */
final class Wave {

  double onset;
  double peak;
  double end;

  /** The modulus of its steepest slope; 0 if the wave is absent. */
  double strength;

  void set(Wave other) {
    onset = other.onset;
    peak = other.peak;
    end = other.end;
    strength = other.strength;
  }

  boolean found() {
    return strength > 0;
  }
}
