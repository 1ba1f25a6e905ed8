package dev.isoline.ecg;

/** Where a beat's waves are, in milliseconds from its R mark. NaN is a mark that was not found. */
public record Marks(
    double pOn, double pPeak, double pOff, double qrsOn, double qrsOff, double tPeak, double tOff) {

  public static final Marks NONE =
      new Marks(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** The marks from seven values in the order of the components. */
  public static Marks of(double[] millis) {
    return new Marks(millis[0], millis[1], millis[2], millis[3], millis[4], millis[5], millis[6]);
  }

  /** The seven marks in the order of the components. */
  public double[] toArray() {
    return new double[] {pOn, pPeak, pOff, qrsOn, qrsOff, tPeak, tOff};
  }

  public double prMillis() {
    return qrsOn - pOn;
  }

  public double qrsMillis() {
    return qrsOff - qrsOn;
  }

  public double qtMillis() {
    return tOff - qrsOn;
  }

  public Marks withoutP() {
    return new Marks(Double.NaN, Double.NaN, Double.NaN, qrsOn, qrsOff, tPeak, tOff);
  }

  /** These marks with other ends of the QT. A T peak stays before the T end. */
  public Marks withQt(double newQrsOn, double newTOff) {
    double peak = tPeak < newTOff ? tPeak : Double.NaN;
    return new Marks(pOn, pPeak, Math.min(pOff, newQrsOn), newQrsOn, qrsOff, peak, newTOff);
  }

  public Marks withoutT() {
    return new Marks(pOn, pPeak, pOff, qrsOn, qrsOff, Double.NaN, Double.NaN);
  }
}
