package dev.isoline.ecg;

/** Ways to correct QT for heart rate. */
public enum QtcFormula {
  FRIDERICIA,
  BAZETT,
  FRAMINGHAM,
  HODGES;

  /** The QT that this heart would have at 60 beats a minute. */
  public double correct(double qtMillis, double rrMillis) {
    double rrSeconds = rrMillis / 1000;
    return switch (this) {
      case FRIDERICIA -> qtMillis / Math.cbrt(rrSeconds);
      case BAZETT -> qtMillis / Math.sqrt(rrSeconds);
      case FRAMINGHAM -> qtMillis + 154 * (1 - rrSeconds);
      case HODGES -> qtMillis + 1.75 * (60 / rrSeconds - 60);
    };
  }
}
