package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * A peak of the integrated signal.
 *
 * @param index the middle of the moving window, in the run
 * @param floor the integrated signal's usual level around the peak
 */
record IntegratedPeak(
    long index,
    float integrated,
    float filtered,
    float slope,
    float floor,
    Deflections deflections) {
  static IntegratedPeak read(StateReader in) {
    return new IntegratedPeak(
        in.readLong(),
        in.readFloat(),
        in.readFloat(),
        in.readFloat(),
        in.readFloat(),
        Deflections.read(in));
  }

  float sharpness() {
    return slope / Math.max(filtered, Float.MIN_NORMAL);
  }

  IntegratedPeak with(Deflections measured) {
    return new IntegratedPeak(index, integrated, filtered, slope, floor, measured);
  }

  void save(StateWriter out) {
    out.writeLong(index).writeFloat(integrated).writeFloat(filtered).writeFloat(slope);
    deflections.save(out.writeFloat(floor));
  }
}
