package dev.isoline.lab.detector;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.BeatReference;
import dev.isoline.lab.scoring.MarkedBeat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Signal as a detector gets it, with the true beats.
 *
 * @param beats ascending sample indexes
 * @param known the samples where the absence of a beat can be trusted
 */
record BeatTrack(float[][] microvolts, int[] beats, BitSet known) {

  private static final int HALF_QRS = samples(60);

  static int samples(double millis) {
    return (int) Math.round(millis * Strip.RATE_HZ / 1000);
  }

  static BeatTrack of(AnnotatedRecord record) {
    float[][] microvolts = Conditioned.of(record.recording()).microvolts();
    return record
        .beats()
        .map(beats -> of(microvolts, beats))
        .orElseGet(() -> ofMarked(microvolts, record.waves()));
  }

  private static BeatTrack of(float[][] microvolts, BeatReference reference) {
    int[] beats = Arrays.stream(reference.rMillis()).mapToInt(BeatTrack::samples).toArray();
    int length = microvolts[0].length;
    var known = new BitSet();
    known.set(0, length);
    for (BeatReference.Stretch flutter : reference.unscored()) {
      known.clear(
          samples(flutter.fromMillis()),
          Math.min(length, samples(Math.min(flutter.toMillis(), 1e9))));
    }
    return new BeatTrack(microvolts, beats, known);
  }

  /** Annotators of waves skip beats, so only the gaps that are too short to hide one are known. */
  private static BeatTrack ofMarked(float[][] microvolts, List<MarkedBeat> marked) {
    int[] beats = marked.stream().mapToInt(beat -> samples(beat.rMillis())).toArray();
    int[] gaps = new int[Math.max(0, beats.length - 1)];
    Arrays.setAll(gaps, i -> beats[i + 1] - beats[i]);
    int shortGap = Arrays.stream(gaps).sorted().skip(gaps.length / 4).findFirst().orElse(0);
    var known = new BitSet();
    for (int i = 0; i < beats.length; i++) {
      boolean nextIsMarked = i < gaps.length && gaps[i] < 1.4 * shortGap;
      known.set(
          Math.max(0, beats[i] - samples(200)),
          nextIsMarked ? beats[i + 1] : beats[i] + samples(250));
    }
    return new BeatTrack(microvolts, beats, known);
  }

  int length() {
    return microvolts[0].length;
  }

  /** The place in {@link #beats} of the one nearest to an index; -1 if there are none. */
  int nearestBeat(long index) {
    int found = Arrays.binarySearch(beats, (int) index);
    int after = found >= 0 ? found : -found - 1;
    if (after == beats.length || (after > 0 && index - beats[after - 1] < beats[after] - index)) {
      return after - 1;
    }
    return after;
  }

  /** The median size of a lead's complexes, peak to peak; 0 if there are none. */
  float qrsMicrovolts(int lead) {
    float[] sizes = new float[beats.length];
    for (int beat = 0; beat < beats.length; beat++) {
      float low = 0;
      float high = 0;
      for (int i = Math.max(0, beats[beat] - HALF_QRS);
          i < Math.min(length(), beats[beat] + HALF_QRS);
          i++) {
        low = Math.min(low, microvolts[lead][i]);
        high = Math.max(high, microvolts[lead][i]);
      }
      sizes[beat] = high - low;
    }
    Arrays.sort(sizes);
    return sizes.length == 0 ? 0 : sizes[sizes.length / 2];
  }

  /** A copy of some leads from a start on, played faster or slower. */
  BeatTrack excerpt(int[] leads, int start, int length, double speed) {
    float[][] part = new float[leads.length][length];
    var partKnown = new BitSet();
    for (int i = 0; i < length; i++) {
      double place = start + i * speed;
      int before = (int) place;
      int after = Math.min(before + 1, length() - 1);
      for (int lead = 0; lead < leads.length; lead++) {
        float[] x = microvolts[leads[lead]];
        part[lead][i] = x[before] + (float) (place - before) * (x[after] - x[before]);
      }
      partKnown.set(i, known.get(before));
    }
    int[] partBeats =
        Arrays.stream(beats)
            .map(beat -> (int) Math.round((beat - start) / speed))
            .filter(beat -> beat >= 0 && beat < length)
            .toArray();
    return new BeatTrack(part, partBeats, partKnown);
  }

  List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < length(); first += Block.LENGTH) {
      float[][] part = new float[microvolts.length][];
      for (int lead = 0; lead < part.length; lead++) {
        part[lead] =
            Arrays.copyOfRange(microvolts[lead], first, Math.min(first + Block.LENGTH, length()));
      }
      blocks.add(new Block(first, part, 0));
    }
    return blocks;
  }
}
