package dev.isoline.ecg.beat;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;

/**
 * A detected beat, not yet delineated. Indexes count from the start of the run.
 *
 * @param wholeFrom where the unbroken signal around the beat begins
 * @param wholeTo where it ends
 * @param leadsOff a bit for each lead that is off
 */
public record Complex(
    long rIndex,
    double rrBeforeMillis,
    double rrAfterMillis,
    long wholeFrom,
    long wholeTo,
    int leadsOff) {

  /** A mark needs some signal beyond it to be believed. */
  private static final double EDGE_MILLIS = 12;

  boolean hasWholeStrip() {
    return rIndex - Strip.R_INDEX >= wholeFrom && rIndex - Strip.R_INDEX + Strip.LENGTH <= wholeTo;
  }

  boolean isLeadOff(int lead) {
    return (leadsOff & (1 << lead)) != 0;
  }

  /** The marks without the waves that reach past the signal, or whose marks are out of order. */
  Marks believable(Marks marks) {
    double earliest = (double) (wholeFrom - rIndex) * Strip.MILLIS_PER_SAMPLE + EDGE_MILLIS;
    double latest = (double) (wholeTo - rIndex) * Strip.MILLIS_PER_SAMPLE - EDGE_MILLIS;
    if (marks.qrsOn() < earliest || marks.qrsOff() > latest || marks.qrsMillis() <= 0) {
      return Marks.NONE;
    }
    Marks kept = marks.pOn() < earliest || marks.prMillis() <= 0 ? marks.withoutP() : marks;
    return marks.tOff() > latest || marks.tOff() <= marks.qrsOff() ? kept.withoutT() : kept;
  }
}
