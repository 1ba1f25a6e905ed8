package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Detector;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Detects on all leads at once. Their energies in the QRS band, each weighted by the lead's running
 * quality, are summed, and the peaks of the sum are candidates. A copy of the usual beat on a quiet
 * background is taken, and a peak far too small is dropped. For the rest a small network judges the
 * shape in the best leads, and {@link RhythmContext} has the last word.
 *
 * <p>There is no threshold to learn, so the first beat of a run, or the first after noise, is
 * judged as well as its shape allows.
 */
public final class LearnedDetector implements Detector {

  /** The odds of a candidate that needs no judging. */
  private static final float PLAIN_ODDS = 9;

  /** Levels and templates learn from candidates with higher odds than these. */
  private static final float SURE_ODDS = 1.5f;

  private static final float HOPELESS_ODDS = -6;
  private static final int JUDGED_LEADS = 3;
  private static final int PEAK_REACH = SampleCounts.ofMillis(72);
  private static final int HALF_COMPLEX = SampleCounts.ofMillis(80);
  private static final int HALF_SMOOTHING = SampleCounts.ofMillis(24);
  private static final int PAUSE = SampleCounts.ofMillis(2200);

  /** After this long with no beat the electrodes, or the patient, may be others. */
  private static final int FORGET_AFTER = SampleCounts.ofMillis(20_000);

  /** New lead weights can move a peak a little, so each scan repeats the end of the last. */
  private static final int RESCAN = 4;

  private static final int HISTORY = 2 * LeadView.REACH + RESCAN;
  private static final long NEVER = Long.MIN_VALUE / 2;

  private final BeatJudge judge;
  private final SignalWindow window;
  private final LeadView[] leads;
  private final RhythmContext rhythm;
  private final float[] envelope = new float[HISTORY + Block.LENGTH];
  private final float[] scratch = new float[HISTORY + Block.LENGTH];
  private long lastPeak = NEVER;
  private long lastSureBeat = NEVER;
  private boolean started;

  public LearnedDetector(int leadCount, BeatJudge judge) {
    this.judge = judge;
    window = new SignalWindow(leadCount, HISTORY);
    leads = new LeadView[leadCount];
    Arrays.setAll(leads, lead -> new LeadView(window.microvolts(lead)));
    rhythm = new RhythmContext(judge);
  }

  LearnedDetector(StateReader in, BeatJudge judge) {
    this.judge = judge;
    window = new SignalWindow(in, HISTORY);
    leads = new LeadView[window.leads()];
    Arrays.setAll(leads, lead -> new LeadView(window.microvolts(lead), in));
    rhythm = new RhythmContext(in, judge);
    lastPeak = in.readLong();
    lastSureBeat = in.readLong();
    started = in.readBoolean();
  }

  @Override
  public void save(StateWriter out) {
    window.save(out);
    Arrays.stream(leads).forEach(lead -> lead.save(out));
    rhythm.save(out);
    out.writeLong(lastPeak).writeLong(lastSureBeat).writeBoolean(started);
  }

  @Override
  public void accept(Block block, ParameterSet parameters, LongConsumer marks) {
    window.add(block);
    if (lastSureBeat != NEVER && block.first() - lastSureBeat > FORGET_AFTER) {
      Arrays.setAll(leads, lead -> new LeadView(window.microvolts(lead)));
      lastSureBeat = NEVER;
    }
    scan(started ? 0 : HISTORY, window.length(), parameters);
    started = true;
    rhythm.decide(scannedIndex(), parameters, marks);
  }

  @Override
  public void finish(ParameterSet parameters, LongConsumer marks) {
    window.add(window.levelContinuation());
    scan(0, 0, parameters);
    rhythm.decide(Long.MAX_VALUE, parameters, marks);
  }

  @Override
  public long settledIndex() {
    return rhythm.earliestOpenIndex(scannedIndex()) - HALF_COMPLEX;
  }

  private long scannedIndex() {
    return window.indexOf(window.length() - LeadView.REACH - RESCAN);
  }

  /** Finds the window's candidates. The levels come from the part of it that is real signal. */
  private void scan(int signalFrom, int signalTo, ParameterSet parameters) {
    int length = window.length();
    Arrays.fill(envelope, 0);
    float[] qualities = new float[leads.length];
    for (int lead = 0; lead < leads.length; lead++) {
      leads[lead].filter(length);
      leads[lead].measureLevels(signalFrom, signalTo);
      leads[lead].addEnergyTo(envelope, length);
      qualities[lead] = leads[lead].quality();
    }
    Peaks.movingSum(envelope, scratch, HALF_SMOOTHING, length);
    Peaks.movingSum(scratch, envelope, HALF_SMOOTHING, length);
    double minAmplitude = parameters.get(DetectorParameters.MIN_AMPLITUDE);
    int end = length - LeadView.REACH;
    for (int place = Peaks.next(envelope, LeadView.REACH, end, PEAK_REACH);
        place < end;
        place = Peaks.next(envelope, place + PEAK_REACH, end, PEAK_REACH)) {
      if (window.indexOf(place) - lastPeak > 2 * RESCAN) {
        lastPeak = window.indexOf(place);
        consider(place, qualities, minAmplitude);
      }
    }
  }

  private void consider(int place, float[] qualities, double minAmplitude) {
    long index = window.indexOf(place);
    boolean afterPause = index - lastSureBeat > PAUSE;
    float[] energies = new float[leads.length];
    float weightedEnergy = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      energies[lead] = leads[lead].energyAround(place);
      weightedEnergy += qualities[lead] * energies[lead];
    }
    int[] judged = bestLeads(qualities, energies);
    if (judged.length == 0 || (!afterPause && isNegligible(judged, energies))) {
      return;
    }
    float odds = oddsByShape(place, judged, energies);
    if (odds < HOPELESS_ODDS) {
      return;
    }
    int from = place - HALF_COMPLEX;
    int to = place + HALF_COMPLEX + 1;
    if (!window.spans(from, to, minAmplitude)) {
      return;
    }
    var deflections = Deflections.in(window, from, to, qualities, envelope);
    rhythm.add(new Candidate(index, odds, weightedEnergy, deflections));
    if (odds > SURE_ODDS && index - lastSureBeat > RhythmContext.REFRACTORY) {
      learn(place, judged, energies, afterPause);
      lastSureBeat = index;
    }
  }

  /** The leads of highest quality that are not flat here, best first. */
  private int[] bestLeads(float[] qualities, float[] energies) {
    int[] best = new int[JUDGED_LEADS + 1];
    int count = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      if (leads[lead].isFlat(energies[lead])) {
        continue;
      }
      int rank = count;
      for (; rank > 0 && qualities[best[rank - 1]] < qualities[lead]; rank--) {
        best[rank] = best[rank - 1];
      }
      best[rank] = lead;
      count = Math.min(count + 1, JUDGED_LEADS);
    }
    return Arrays.copyOf(best, count);
  }

  private boolean isNegligible(int[] judged, float[] energies) {
    for (int lead : judged) {
      if (!leads[lead].isNegligible(energies[lead])) {
        return false;
      }
    }
    return true;
  }

  private float oddsByShape(int place, int[] judged, float[] energies) {
    int plain = 0;
    for (int lead : judged) {
      leads[lead].fit(place);
      plain += leads[lead].isPlainBeat(energies[lead]) ? 1 : 0;
    }
    if (2 * plain > judged.length) {
      return PLAIN_ODDS;
    }
    long index = window.indexOf(place);
    float secondsSinceBeat = (float) (index - lastSureBeat) / Strip.RATE_HZ;
    float[][] features = new float[judged.length][];
    for (int i = 0; i < judged.length; i++) {
      features[i] = leads[judged[i]].describe(place, energies[judged[i]], secondsSinceBeat);
    }
    return Math.min(PLAIN_ODDS, judge.byShape(index, features));
  }

  private void learn(int place, int[] fitted, float[] energies, boolean afterPause) {
    int fittedBits = 0;
    for (int lead : fitted) {
      fittedBits |= 1 << lead;
    }
    for (int lead = 0; lead < leads.length; lead++) {
      if (!leads[lead].isFlat(energies[lead])) {
        if ((fittedBits & (1 << lead)) == 0) {
          leads[lead].fit(place);
        }
        leads[lead].learn(place, energies[lead], afterPause);
      }
    }
  }
}
