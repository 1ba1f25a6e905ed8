package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Marked beats of one record that have one shape, lined up, with room around them to be warped.
 *
 * @param withoutP whether the cardiologist saw that they have no P wave
 */
record MarkedShape(List<Member> members, boolean withoutP) {

  static final int R_INDEX = 200;
  static final int LENGTH = 540;

  /** A detected R mark nearer than this is the marked beat itself. */
  private static final int SAME_BEAT = 50;

  record Member(float[][] microvolts, Marks marks, double rrBeforeMillis, double rrAfterMillis) {}

  static List<MarkedShape> of(AnnotatedRecord record) {
    Conditioned signal = Conditioned.of(record.recording());
    // This engine's detector has learned nothing, so it cannot carry test patients into training.
    ParameterSet untrained =
        ParameterSet.defaults().with(Catalogue.ENGINE, Catalogue.ENGINE.parse("wavelet"));
    long[] detected = QrsStage.detect(signal.blocks(), untrained, Models.SHIPPED);
    List<Complex> complexes =
        record.waves().stream().map(beat -> complex(beat.rIndex(), detected)).toList();
    List<MarkedShape> shapes = new ArrayList<>();
    for (ShapeGroup group : Grouping.of(signal.signal(), complexes).groups()) {
      List<Member> members = new ArrayList<>();
      for (ShapeGroup.Member member : group.members()) {
        MarkedBeat beat = record.waves().get(member.position());
        members.add(
            new Member(
                signal.signal().copy(member.alignedIndex() - R_INDEX, LENGTH),
                beat.marksFrom((double) member.alignedIndex() * Strip.MILLIS_PER_SAMPLE),
                member.complex().rrBeforeMillis(),
                member.complex().rrAfterMillis()));
      }
      shapes.add(
          new MarkedShape(
              members, members.stream().allMatch(m -> Double.isNaN(m.marks().pPeak()))));
    }
    return shapes;
  }

  private static Complex complex(long r, long[] detected) {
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
