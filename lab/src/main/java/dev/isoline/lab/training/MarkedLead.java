package dev.isoline.lab.training;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.Point;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;

/**
 * One lead of the stretch of a record that holds its wave marks, as the wander stage leaves it.
 *
 * @param microvolts at {@link Strip#RATE_HZ}
 */
public record MarkedLead(float[] microvolts, List<PlacedBeat> beats) {

  private static final double MARGIN_SECONDS = 10;
  private static final double SHORTEST_RR_MILLIS = 200;

  /** A detector with no trained model finds the neighbours, so that folds stay apart. */
  private static final ParameterSet DETECTION =
      ParameterSet.defaults().with(Map.of(DetectorParameters.DETECTOR.name(), "pan_tompkins"));

  /** Every lead of a record; none if it has no wave marks. */
  public static List<MarkedLead> allOf(AnnotatedRecord record) {
    if (record.waves().isEmpty()) {
      return List.of();
    }
    Signal whole = Signal.of(record.recording());
    double firstSecond = record.waves().get(0).rMillis() / 1000;
    double lastSecond = record.waves().get(record.waves().size() - 1).rMillis() / 1000;
    int from = (int) (Math.max(0, Math.floor(firstSecond - MARGIN_SECONDS)) * whole.rateHz());
    int to = (int) Math.min(whole.length(), (lastSecond + MARGIN_SECONDS) * whole.rateHz());
    double startMillis = from * 1000 / whole.rateHz();
    var conditioned = Conditioned.of(whole.slice(from, to).chunks(to - from));
    double[] detectedMillis =
        Arrays.stream(QrsStage.detect(conditioned.blocks(), DETECTION, Models.SHIPPED))
            .mapToDouble(index -> (double) index * Strip.MILLIS_PER_SAMPLE)
            .toArray();
    List<MarkedLead> leads = new ArrayList<>();
    for (float[] microvolts : conditioned.microvolts()) {
      List<PlacedBeat> beats =
          record.wavesOfLead(leads.size()).stream()
              .map(beat -> new MarkedBeat(beat.rMillis() - startMillis, beat.marks()))
              .map(beat -> place(beat, detectedMillis))
              .toList();
      leads.add(new MarkedLead(microvolts, beats));
    }
    return leads;
  }

  /** Every lead of the start of a record, with all its reference beats and no waves. */
  public static List<MarkedLead> beatsOf(AnnotatedRecord record, double seconds) {
    double[] rMillis =
        record.beats().stream()
            .flatMapToDouble(reference -> Arrays.stream(reference.rMillis()))
            .filter(t -> t < seconds * 1000)
            .toArray();
    List<PlacedBeat> beats =
        Arrays.stream(rMillis)
            .mapToObj(t -> place(new MarkedBeat(t, Marks.NONE), rMillis))
            .toList();
    List<Chunk> chunks =
        StreamSupport.stream(record.recording().spliterator(), false)
            .takeWhile(chunk -> chunk.startMicros() < (seconds + MARGIN_SECONDS) * 1e6)
            .toList();
    return Arrays.stream(Conditioned.of(chunks).microvolts())
        .map(microvolts -> new MarkedLead(microvolts, beats))
        .toList();
  }

  private static PlacedBeat place(MarkedBeat beat, double[] detectedMillis) {
    double[] offsets = Arrays.stream(detectedMillis).map(t -> t - beat.rMillis()).toArray();
    return new PlacedBeat(
        beat,
        -Arrays.stream(offsets).filter(t -> t < -SHORTEST_RR_MILLIS).max().orElse(Double.NaN),
        Arrays.stream(offsets).filter(t -> t > SHORTEST_RR_MILLIS).min().orElse(Double.NaN));
  }

  /** Whether any P wave is marked. If none is, there are none, as in fibrillation. */
  public boolean hasPWaves() {
    return beats.stream().anyMatch(beat -> beat.has(Point.P_PEAK));
  }

  /** So many samples from an index on; past either end the edge value is repeated. */
  public float[] cut(int from, int length) {
    float[] part = new float[length];
    for (int i = 0; i < length; i++) {
      part[i] = microvolts[Math.max(0, Math.min(microvolts.length - 1, from + i))];
    }
    return part;
  }
}
