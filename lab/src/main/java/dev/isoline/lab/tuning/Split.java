package dev.isoline.lab.tuning;

import dev.isoline.lab.scoring.Folds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Which beats to tune on and which to test on. It applies to any view of the same records. */
public record Split(UnaryOperator<List<Sample>> tuning, UnaryOperator<List<Sample>> testing) {

  private static final int THIRDS = 3;

  /** One split a fold. No patient is on both sides. */
  public static List<Split> byPatient(Folds folds) {
    return IntStream.range(0, folds.count())
        .mapToObj(
            fold ->
                new Split(
                    samples -> samples.stream().filter(s -> folds.of(s.patient()) != fold).toList(),
                    samples ->
                        samples.stream().filter(s -> folds.of(s.patient()) == fold).toList()))
        .toList();
  }

  /**
   * Dumont's protocol: records are cut in three, and a random third of all the pieces is tested on.
   * Most patients are on both sides.
   */
  public static List<Split> asInThePaper(int count, long seed) {
    return new Random(seed)
        .longs(count)
        .mapToObj(
            draw ->
                new Split(
                    samples -> pieces(samples, draw, false),
                    samples -> pieces(samples, draw, true)))
        .toList();
  }

  private static List<Sample> pieces(List<Sample> samples, long draw, boolean testing) {
    List<Sample> pieces = new ArrayList<>();
    for (Sample sample : samples) {
      int beats = sample.reference().size();
      for (int third = 0; third < THIRDS; third++) {
        pieces.add(sample.part(third * beats / THIRDS, (third + 1) * beats / THIRDS));
      }
    }
    Collections.shuffle(pieces, new Random(draw));
    return testing
        ? pieces.subList(0, samples.size())
        : pieces.subList(samples.size(), pieces.size());
  }
}
