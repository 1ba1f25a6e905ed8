package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The leads that two beats share, in the same order. */
record LeadPairs(float[][] marked, float[][] later) {

  /** Pairs by name. With no name in common they pair by place: a lead may only be renamed. */
  static LeadPairs of(AveragedBeat marked, AveragedBeat later) {
    boolean byPlace =
        marked.leads().equals(later.leads()) || Collections.disjoint(marked.leads(), later.leads());
    List<float[]> first = new ArrayList<>();
    List<float[]> second = new ArrayList<>();
    for (int lead = 0; lead < marked.leads().size(); lead++) {
      int other = byPlace ? lead : later.leads().indexOf(marked.leads().get(lead));
      if (other >= 0
          && other < later.leads().size()
          && MeasuredLeads.isLive(marked, lead)
          && MeasuredLeads.isLive(later, other)) {
        first.add(marked.strip().microvolts()[lead]);
        second.add(later.strip().microvolts()[other]);
      }
    }
    return new LeadPairs(first.toArray(float[][]::new), second.toArray(float[][]::new));
  }

  int count() {
    return marked.length;
  }
}
