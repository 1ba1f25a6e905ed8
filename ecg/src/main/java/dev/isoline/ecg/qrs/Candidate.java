package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * A peak of energy that may be a beat.
 *
 * @param odds the log odds of a beat, by shape alone
 * @param energy over all leads, each weighted by its quality
 */
record Candidate(long index, float odds, float energy, Deflections deflections) {

  static Candidate read(StateReader in) {
    return new Candidate(in.readLong(), in.readFloat(), in.readFloat(), Deflections.read(in));
  }

  void save(StateWriter out) {
    deflections.save(out.writeLong(index).writeFloat(odds).writeFloat(energy));
  }

  /** Ranks the peaks of one complex: between two that are surely QRS, the larger wins. */
  float merit() {
    return Math.min(odds, 3) + CandidateFeatures.log2(energy) / 2;
  }
}
