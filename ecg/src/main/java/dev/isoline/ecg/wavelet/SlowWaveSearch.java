package dev.isoline.ecg.wavelet;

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

  private static final int LONGEST_FADE = Scale.samples(120);

  /** Slopes are looked for from {@code opens} to {@code closes}; marks stay within the bounds. */
  record Window(int earliest, int opens, int closes, int latest) {}

  void find(LeadTransform lead, Window window, double isoelectric, Wave wave) {
    wave.strength = 0;
    for (int scale = 4; scale <= LeadTransform.SCALES && !wave.found(); scale++) {
      findAt(lead, scale, window, isoelectric, wave);
    }
  }

  private void findAt(
      LeadTransform lead, int number, Window window, double isoelectric, Wave wave) {
    Scale scale = lead.scale(number);
    Scale finer = lead.scale(number - 1);
    int from = Math.max(window.opens(), window.earliest());
    int to = Math.min(window.closes(), window.latest());
    while (true) {
      int main = scale.steepest(from, to);
      double steepest = scale.modulus(main);
      if (steepest <= presence * lead.rms(number)) {
        return;
      }
      int before = scale.opposite(main, -1, from);
      int after = scale.opposite(main, 1, to);
      // The steeper neighbour always counts: a wave of one slope would have no peak.
      double needed =
          Math.min(significance * steepest, Math.max(scale.modulus(before), scale.modulus(after)));

      int first = before != Scale.NONE && scale.modulus(before) >= needed ? before : main;
      int last = after != Scale.NONE && scale.modulus(after) >= needed ? after : main;

      double onset =
          edge(scale, first, -1, Math.max(window.earliest(), first - LONGEST_FADE), onsetShare);
      double end = edge(scale, last, 1, Math.min(window.latest(), last + LONGEST_FADE), endShare);
      double firstPeak = first == main ? onset : finer.peak(first, main, scale.rises(first));
      double lastPeak = last == main ? firstPeak : finer.peak(main, last, scale.rises(main));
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

  private double edge(Scale scale, int slope, int step, int limit, double share) {
    return scale.edge(slope, step, limit, share * scale.modulus(slope));
  }
}
