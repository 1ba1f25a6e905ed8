package dev.isoline.ecg.internal.wavelet;

/**
 * Finds a P or T wave in a window: on scale 4, or else on scale 5. Two significant slopes make a
 * positive or negative wave, three a biphasic one.
 *
 * <p>The verification step asks that a wave's peaks lie further from the isoelectric level than its
 * onset and end. If one does not, the outer slope belongs to a neighbouring wave: the window is
 * narrowed to leave it out, and the search is repeated.
 *
 * @param presence share of the scale's RMS that the steepest slope must reach
 * @param significance share of the steepest slope that another must reach
 */
record SlowWaveSearch(
    double presence, double significance, double onsetShare, double endShare, boolean verify) {

  private static final int LONGEST_FADE = WaveletSettings.samples(120);

  /** Slopes are looked for in {@code from..to}; the marks stay within {@code earliest..latest}. */
  void find(
      LeadTransform lead,
      int from,
      int to,
      int earliest,
      int latest,
      double isoelectric,
      Wave wave) {
    wave.strength = 0;
    for (int scale = 4; scale <= LeadTransform.SCALES && !wave.found(); scale++) {
      findAt(
          lead,
          scale,
          Math.max(from, earliest),
          Math.min(to, latest),
          earliest,
          latest,
          isoelectric,
          wave);
    }
  }

  private void findAt(
      LeadTransform lead,
      int scale,
      int from,
      int to,
      int earliest,
      int latest,
      double isoelectric,
      Wave wave) {
    float[] w = lead.slopes(scale);
    float[] finer = lead.slopes(scale - 1);
    while (true) {
      int main = Slopes.steepest(w, from, to);
      if (main == Slopes.NONE || Math.abs(w[main]) <= presence * lead.rms(scale)) {
        return;
      }
      double steepest = Math.abs(w[main]);
      int before = Slopes.opposite(w, main, -1, from);
      int after = Slopes.opposite(w, main, 1, to);
      double beforeModulus = before == Slopes.NONE ? 0 : Math.abs(w[before]);
      double afterModulus = after == Slopes.NONE ? 0 : Math.abs(w[after]);
      double needed = Math.min(significance * steepest, Math.max(beforeModulus, afterModulus));
      int first = beforeModulus > 0 && beforeModulus >= needed ? before : main;
      int last =
          afterModulus >= significance * steepest || (first == main && afterModulus > 0)
              ? after
              : main;

      double onset =
          Slopes.edge(
              w,
              first,
              -1,
              Math.max(earliest, first - LONGEST_FADE),
              onsetShare * Math.abs(w[first]),
              steepest);
      double end =
          Slopes.edge(
              w,
              last,
              1,
              Math.min(latest, last + LONGEST_FADE),
              endShare * Math.abs(w[last]),
              steepest);
      double firstPeak = first == main ? onset : Slopes.peak(finer, first, main, w[first] > 0);
      double lastPeak = last == main ? firstPeak : Slopes.peak(finer, main, last, w[main] > 0);
      double firstHeight = Math.abs(lead.level(firstPeak) - isoelectric);
      double lastHeight = Math.abs(lead.level(lastPeak) - isoelectric);

      wave.onset = onset;
      wave.end = end;
      wave.peak = first != main && firstHeight > lastHeight ? firstPeak : lastPeak;
      wave.strength = steepest;
      if (verify && last != main && lastHeight < Math.abs(lead.level(end) - isoelectric)) {
        to = last - 1;
      } else if (verify
          && first != main
          && firstHeight < Math.abs(lead.level(onset) - isoelectric)) {
        from = first + 1;
      } else {
        return;
      }
    }
  }
}
