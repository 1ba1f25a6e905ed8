package dev.isoline.lab.auto;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.Complex;
import dev.isoline.ecg.beat.Grouping;
import dev.isoline.ecg.beat.ShapeGroup;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.records.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Marked beats of one record that have one shape, lined up.
 *
 * @param leadII its position, or -1
 */
record MarkedShape(List<Draft> beats, int leadII) {

  /** A detected R mark nearer than this is the marked beat itself. */
  private static final int SAME_BEAT = 50;

  static List<MarkedShape> of(AnnotatedRecord record) {
    Conditioned signal = Conditioned.of(record.recording());
    long[] detected = detect(signal);
    List<Complex> complexes =
        record.waves().stream().map(beat -> complex(beat.rIndex(), detected)).toList();
    List<MarkedShape> shapes = new ArrayList<>();
    for (ShapeGroup group : Grouping.of(signal.signal(), complexes).groups()) {
      boolean withoutP =
          group.members().stream()
              .allMatch(m -> Double.isNaN(record.waves().get(m.position()).marksFrom(0).pPeak()));
      List<Draft> beats = new ArrayList<>();
      for (ShapeGroup.Member member : group.members()) {
        MarkedBeat beat = record.waves().get(member.position());
        beats.add(
            new Draft(
                signal.signal().copy(member.alignedIndex() - Draft.R_INDEX, Draft.LENGTH),
                beat.marksFrom((double) member.alignedIndex() * Strip.MILLIS_PER_SAMPLE),
                withoutP,
                member.complex().rrBeforeMillis(),
                member.complex().rrAfterMillis()));
      }
      shapes.add(new MarkedShape(beats, leadII(record.recording())));
    }
    return shapes;
  }

  static int leadII(Recording recording) {
    return recording.leads().stream()
        .map(name -> name.matches("(?i)(ML)?II"))
        .toList()
        .indexOf(true);
  }

  /** With a detector that has learned nothing, so it cannot carry test patients into training. */
  static long[] detect(Conditioned signal) {
    ParameterSet untrained =
        ParameterSet.defaults().with(Catalogue.ENGINE, Catalogue.ENGINE.parse("wavelet"));
    return QrsStage.detect(signal.blocks(), untrained, Models.SHIPPED);
  }

  static Complex complex(long r, long[] detected) {
    double before =
        Arrays.stream(detected)
            .map(d -> r - d)
            .filter(d -> d > SAME_BEAT)
            .asDoubleStream()
            .min()
            .orElse(Double.NaN);
    double after =
        Arrays.stream(detected)
            .map(d -> d - r)
            .filter(d -> d > SAME_BEAT)
            .asDoubleStream()
            .min()
            .orElse(Double.NaN);
    return new Complex(
        r, before * Strip.MILLIS_PER_SAMPLE, after * Strip.MILLIS_PER_SAMPLE, 0, Long.MAX_VALUE, 0);
  }
}
