package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.Complex;
import dev.isoline.ecg.beat.Grouping;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.records.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.StreamSupport;

/**
 * The averaged beats of a recording whose waves nobody has marked.
 *
 * @param windows neighbours in time, without marks; one for a resting ECG
 * @param leadII its position, or -1
 * @param cartQtMillis what the ECG cart printed, or NaN
 * @param fibrillating whether its report says that it has no P waves
 */
record UnmarkedRecord(List<Draft> windows, int leadII, double cartQtMillis, boolean fibrillating) {

  private static final int WINDOW = 15 * Strip.RATE_HZ;
  private static final int MOST_WINDOWS = 8;
  private static final int FEWEST_BEATS = 4;
  private static final double LEAST_LIKENESS = 0.88;
  private static final double SHORTEST_RR_MILLIS = 380;

  static UnmarkedRecord of(Recording recording, double cartQtMillis, boolean fibrillating) {
    long lastMicros = (MOST_WINDOWS * WINDOW * Strip.MILLIS_PER_SAMPLE) * 1000L;
    long firstMicros = recording.iterator().next().startMicros();
    Conditioned signal =
        Conditioned.of(
            StreamSupport.stream(recording.spliterator(), false)
                .takeWhile(chunk -> chunk.startMicros() - firstMicros < lastMicros)
                .toList());
    long[] detected = MarkedShape.detect(signal);
    long end = signal.signal().end();
    List<Draft> windows = new ArrayList<>();
    for (int window = 0; window < MOST_WINDOWS; window++) {
      long from = Math.max(Strip.R_INDEX, (long) window * WINDOW);
      long to = Math.min(end - (Strip.LENGTH - Strip.R_INDEX), (window + 1L) * WINDOW);
      List<Complex> complexes =
          Arrays.stream(detected)
              .filter(r -> r >= from && r < to)
              .mapToObj(r -> MarkedShape.complex(r, detected))
              .toList();
      average(signal.signal(), Grouping.of(signal.signal(), complexes)).ifPresent(windows::add);
    }
    return new UnmarkedRecord(windows, MarkedShape.leadII(recording), cartQtMillis, fibrillating);
  }

  /** Of the beats that stand for the rhythm, unless they are few, noisy or too fast to measure. */
  private static Optional<Draft> average(SampleBuffer signal, Grouping grouping) {
    if (!(grouping.usualLikeness() >= LEAST_LIKENESS)) {
      return Optional.empty();
    }
    List<Member> members = grouping.groups().get(0).members();
    double rrMillis = median(members, Complex::rrAfterMillis);
    if (members.size() < FEWEST_BEATS || !(rrMillis >= SHORTEST_RR_MILLIS)) {
      return Optional.empty();
    }
    float[][] mean = Matrices.zeros(signal.leadCount(), Draft.LENGTH);
    for (Member member : members) {
      float[][] beat = signal.copy(member.alignedIndex() - Draft.R_INDEX, Draft.LENGTH);
      for (int lead = 0; lead < mean.length; lead++) {
        Matrices.add(mean[lead], 1f / members.size(), beat[lead]);
      }
    }
    return Optional.of(
        new Draft(mean, Marks.NONE, false, median(members, Complex::rrBeforeMillis), rrMillis));
  }

  private static double median(List<Member> members, ToDoubleFunction<Complex> value) {
    return Statistics.median(members.stream().map(Member::complex).mapToDouble(value).toArray());
  }
}
