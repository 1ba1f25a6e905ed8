package dev.isoline.ecg.cnn;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Detector;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.parameter.CnnParameters;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Finds beats with the four-layer R network of Cappellazzo's thesis, in the lead with the best
 * signal-to-noise ratio.
 *
 * <p>The thesis sees a whole record and its annotations. A stream has neither, so here the ratio
 * and the scale are running values taken at each second's steepest place, and a beat is an output
 * over a fixed threshold that is the highest within 200 ms.
 */
public final class CnnDetector implements Detector {

  private static final int FORMAT = 1;
  private static final int PEAK_REACH = 50;
  private static final int NETWORK_REACH = 12;
  private static final int MARGIN = PEAK_REACH + NETWORK_REACH;
  private static final int CONTEXT = MARGIN + FilteredLead.REACH;
  private static final int HEIGHTS_KEPT = 7;
  private static final double SMALLEST_SCALE_MICROVOLTS = 150;
  private static final double CLEANNESS_RATE = 0.2;

  /** Another lead takes over when its ratio is e to this power times better. */
  private static final double SWITCH_MARGIN = 0.7;

  private final Network network;
  private final SampleBuffer signal;

  /** For each lead, the running logarithm of its signal-to-noise ratio. */
  private final double[] cleanness;

  /** For each lead, the QRS heights of the last seconds, oldest first. */
  private final float[][] heights;

  /** The run's index of the buffer's index 0. */
  private long origin;

  private long decided;
  private int chosenLead;

  public CnnDetector(int leads, Models models) {
    network = CnnModel.in(models).r();
    signal = new SampleBuffer(leads, 0);
    cleanness = new double[leads];
    heights = new float[leads][0];
  }

  public CnnDetector(StateReader in, Models models) {
    network = CnnModel.in(models).r();
    in.readVersion("the R network's state", FORMAT);
    signal = new SampleBuffer(in);
    cleanness = in.readDoubles();
    heights = new float[cleanness.length][];
    Arrays.setAll(heights, lead -> in.readFloats());
    origin = in.readLong();
    decided = in.readLong();
    chosenLead = in.readInt();
  }

  @Override
  public void save(StateWriter out) {
    signal.save(out.writeInt(FORMAT));
    out.writeDoubles(cleanness);
    Arrays.stream(heights).forEach(out::writeFloats);
    out.writeLong(origin).writeLong(decided).writeInt(chosenLead);
  }

  @Override
  public void accept(Block block, ParameterSet parameters, LongConsumer marks) {
    origin = block.first() - signal.end();
    signal.append(block.microvolts());
    decideUpTo(signal.end() - CONTEXT, parameters, marks);
  }

  @Override
  public void finish(ParameterSet parameters, LongConsumer marks) {
    decideUpTo(signal.end(), parameters, marks);
  }

  @Override
  public long settledIndex() {
    return origin + decided;
  }

  private void decideUpTo(long end, ParameterSet parameters, LongConsumer marks) {
    int count = (int) (end - decided);
    if (count <= 0) {
      return;
    }
    FilteredLead[] leads =
        Arrays.stream(signal.copy(decided - CONTEXT, count + 2 * CONTEXT))
            .map(FilteredLead::of)
            .toArray(FilteredLead[]::new);
    chooseLead(leads);
    FilteredLead lead = leads[chosenLead];
    float[] logOdds =
        network.apply(lead.input(CONTEXT - MARGIN, CONTEXT + count + MARGIN, scale()))[0];
    double threshold = parameters.get(CnnParameters.R_THRESHOLD);
    double lowest = StrictMath.log(threshold / (1 - threshold));
    double smallest = parameters.get(DetectorParameters.MIN_AMPLITUDE);
    for (int i = 0; i < count; i++) {
      if (logOdds[MARGIN + i] >= lowest
          && isHighestAround(logOdds, MARGIN + i)
          && lead.qrsMicrovolts(CONTEXT + i) >= smallest) {
        marks.accept(origin + decided + i);
      }
    }
    decided = end;
    signal.discardBefore(decided - CONTEXT);
  }

  private void chooseLead(FilteredLead[] leads) {
    boolean first = heights[0].length == 0;
    int best = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      int length = leads[lead].microvolts().length;
      int steepest = leads[lead].steepest(FilteredLead.REACH, length - FilteredLead.REACH);
      float height = leads[lead].qrsMicrovolts(steepest);
      double ratio = StrictMath.log(leads[lead].signalToNoise(steepest));
      boolean flat = height < SMALLEST_SCALE_MICROVOLTS / 3;
      cleanness[lead] += (first || flat ? 1 : CLEANNESS_RATE) * (ratio - cleanness[lead]);
      float[] before = heights[lead];
      heights[lead] =
          Arrays.copyOfRange(before, before.length < HEIGHTS_KEPT ? 0 : 1, before.length + 1);
      heights[lead][heights[lead].length - 1] = height;
      best = cleanness[lead] > cleanness[best] ? lead : best;
    }
    if (first || cleanness[best] > cleanness[chosenLead] + SWITCH_MARGIN) {
      chosenLead = best;
    }
  }

  /** The median height, unless the signal has just come back or grown. */
  private double scale() {
    float[] sorted = heights[chosenLead].clone();
    double latest = sorted[sorted.length - 1];
    Arrays.sort(sorted);
    return Math.max(SMALLEST_SCALE_MICROVOLTS, Math.max(sorted[sorted.length / 2], latest / 2));
  }

  private static boolean isHighestAround(float[] values, int index) {
    for (int distance = 1; distance <= PEAK_REACH; distance++) {
      if (values[index - distance] >= values[index] || values[index + distance] > values[index]) {
        return false;
      }
    }
    return true;
  }
}
