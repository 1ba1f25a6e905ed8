package dev.isoline.lab.tuning;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.MarkedBeat;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts the marked beats out of recordings, around the R marks that the stream's detector finds. */
public final class Samples {

  private Samples() {}

  /** All leads in each strip, as on a ward. */
  public static Sample together(AnnotatedRecord record, ParameterSet set) {
    return sample(record, List.of(cuts(record.recording(), record.waves(), set)));
  }

  /** Each lead on its own, for the papers' rule of scoring the nearest answer. */
  public static Sample byLead(AnnotatedRecord record, ParameterSet set) {
    return sample(
        record,
        IntStream.range(0, record.recording().leads().size())
            .mapToObj(lead -> cuts(record.recording().withLeads(lead), record.waves(), set))
            .toList());
  }

  /** The strips of the detected beats that lie near a marked one. */
  public static List<Sample.Cut> cuts(
      Iterable<Chunk> signal, List<MarkedBeat> reference, ParameterSet set) {
    Conditioned conditioned = Conditioned.of(signal);
    long[] beats = QrsStage.detect(conditioned.blocks(), set, Models.SHIPPED);
    List<Sample.Cut> cuts = new ArrayList<>();
    for (int i = 0; i < beats.length; i++) {
      double rMillis = millis(beats[i]);
      if (Sample.truth(rMillis, reference).isPresent()) {
        double before = i > 0 ? rMillis - millis(beats[i - 1]) : Double.NaN;
        double after = i + 1 < beats.length ? millis(beats[i + 1]) - rMillis : Double.NaN;
        cuts.add(new Sample.Cut(rMillis, conditioned.strip(beats[i], before, after)));
      }
    }
    return cuts;
  }

  private static Sample sample(AnnotatedRecord record, List<List<Sample.Cut>> views) {
    String folder =
        String.valueOf(record.path().toAbsolutePath().resolve("..").normalize().getFileName());
    return new Sample(record.name(), record.patient(), folder, record.waves(), views);
  }

  private static double millis(long index) {
    return (double) index * Strip.MILLIS_PER_SAMPLE;
  }
}
