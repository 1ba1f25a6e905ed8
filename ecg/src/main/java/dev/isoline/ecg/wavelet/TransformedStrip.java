package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.Strip;
import java.util.ArrayList;
import java.util.List;

/**
 * The transform of every lead of a strip. It depends on no parameter, so a tuner makes it once and
 * searches it under many sets, from any number of threads.
 */
public final class TransformedStrip {

  private static final double ASSUMED_RR_MILLIS = 900;

  private final List<LeadTransform> transforms = new ArrayList<>();
  private int leads;
  private double rrMillis;
  private double rrAfterMillis;

  TransformedStrip() {}

  public static TransformedStrip of(Strip strip) {
    TransformedStrip transformed = new TransformedStrip();
    transformed.load(strip, new LeadTransform.Scratch());
    transformed.transforms.forEach(LeadTransform::complete);
    return transformed;
  }

  void load(Strip strip, LeadTransform.Scratch scratch) {
    rrAfterMillis = strip.rrAfterMillis();
    rrMillis = Double.isNaN(strip.rrBeforeMillis()) ? rrAfterMillis : strip.rrBeforeMillis();
    if (Double.isNaN(rrMillis)) {
      rrMillis = ASSUMED_RR_MILLIS;
    }
    leads = strip.microvolts().length;
    while (transforms.size() < leads) {
      transforms.add(new LeadTransform());
    }
    for (int lead = 0; lead < leads; lead++) {
      transforms.get(lead).load(strip.microvolts()[lead], rrMillis, scratch);
    }
  }

  int leads() {
    return leads;
  }

  LeadTransform lead(int index) {
    return transforms.get(index);
  }

  /** The time since the beat before, or the best stand-in for it. */
  double rrMillis() {
    return rrMillis;
  }

  double rrAfterMillis() {
    return rrAfterMillis;
  }
}
