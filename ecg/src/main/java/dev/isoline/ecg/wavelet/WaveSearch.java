package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import java.util.ArrayList;
import java.util.List;

/** Searches transformed strips. It keeps working space, so each thread needs its own. */
public final class WaveSearch {

  private final List<LeadWaves> leads = new ArrayList<>();
  private final List<Wave> pWaves = new ArrayList<>();
  private final List<Wave> complexes = new ArrayList<>();
  private final List<Wave> tWaves = new ArrayList<>();
  private final LeadWaves agreed = new LeadWaves();

  public Marks find(TransformedStrip strip, WaveletSettings settings) {
    return find(strip, settings, true, true);
  }

  /** As {@link #find(TransformedStrip, WaveletSettings)}, but may leave out the P or the T wave. */
  public Marks find(
      TransformedStrip strip, WaveletSettings settings, boolean withP, boolean withT) {
    int count = strip.leads();
    while (leads.size() < count) {
      LeadWaves waves = new LeadWaves();
      leads.add(waves);
      pWaves.add(waves.p);
      complexes.add(waves.qrs);
      tWaves.add(waves.t);
    }
    for (int i = 0; i < count; i++) {
      LeadTransform lead = strip.lead(i);
      LeadWaves waves = leads.get(i);
      waves.p.strength = 0;
      waves.t.strength = 0;
      settings.qrs.find(lead, waves);
      if (withP && waves.qrs.found()) {
        settings.p.find(lead, strip.rrMillis(), waves);
      }
      if (withT && waves.qrs.found()) {
        settings.t.find(lead, strip.rrMillis(), strip.rrAfterMillis(), waves);
      }
    }
    if (count == 1) {
      return marks(leads.get(0), settings);
    }
    int live = LeadVote.found(complexes, count);
    LeadVote.combine(pWaves, count, live, settings.pLead, agreed.p);
    LeadVote.combine(complexes, count, live, 0, agreed.qrs);
    LeadVote.combine(tWaves, count, live, settings.tLead, agreed.t);
    return marks(agreed, settings);
  }

  /** Adds the shifts, and keeps the marks in their order whatever the shifts and leads say. */
  private static Marks marks(LeadWaves waves, WaveletSettings settings) {
    if (!waves.qrs.found()) {
      return Marks.NONE;
    }
    double qrsOn = millis(waves.qrs.onset) + settings.qrsOnShiftMillis;
    double qrsOff =
        Math.max(
            millis(waves.qrs.end) + settings.qrsOffShiftMillis, qrsOn + Strip.MILLIS_PER_SAMPLE);
    double pOn = Double.NaN;
    double pPeak = Double.NaN;
    double pOff = Double.NaN;
    if (waves.p.found()) {
      pOff = Math.min(millis(waves.p.end) + settings.pOffShiftMillis, qrsOn);
      pOn = Math.min(millis(waves.p.onset) + settings.pOnShiftMillis, pOff - 2);
      pPeak =
          Math.max(pOn + 1, Math.min(millis(waves.p.peak) + settings.pPeakShiftMillis, pOff - 1));
    }
    double tPeak = Double.NaN;
    double tOff = Double.NaN;
    if (waves.t.found()) {
      tOff = Math.max(millis(waves.t.end) + settings.tOffShiftMillis, qrsOff + 2);
      tPeak =
          Math.max(
              qrsOff + 1, Math.min(millis(waves.t.peak) + settings.tPeakShiftMillis, tOff - 1));
    }
    return new Marks(pOn, pPeak, pOff, qrsOn, qrsOff, tPeak, tOff);
  }

  /** The scales lie half a sample after the signal. */
  private static double millis(double position) {
    return Strip.millisAt(position + 0.5);
  }
}
