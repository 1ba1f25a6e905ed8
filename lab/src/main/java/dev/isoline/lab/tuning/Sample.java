package dev.isoline.lab.tuning;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The marked beats of one recording or one patient's corrections, with their signal.
 *
 * @param group patients alike in their source, of whom no change may make a whole group much worse
 * @param reference the true marks, ascending
 * @param views the same beats as the stream cuts them out: one list for all leads together, or one
 *     list a lead. A beat that the detector missed is in no list
 */
public record Sample(
    String name, String patient, String group, List<MarkedBeat> reference, List<List<Cut>> views) {

  /** Strips that share no clock are laid out this far apart. */
  private static final double SPACING_MILLIS = 2000;

  /** A strip, and the time of its R mark. */
  public record Cut(double rMillis, Strip strip) {}

  /** A strip with its true marks. */
  public record Marked(Strip strip, Marks marks) {}

  public static Sample of(String patient, String group, List<Marked> beats) {
    List<MarkedBeat> reference = new ArrayList<>();
    List<Cut> cuts = new ArrayList<>();
    for (Marked beat : beats) {
      double rMillis = SPACING_MILLIS * cuts.size();
      reference.add(new MarkedBeat(rMillis, beat.marks()));
      cuts.add(new Cut(rMillis, beat.strip()));
    }
    return new Sample(patient, patient, group, reference, List.of(cuts));
  }

  /** The marked beats from one index up to, but without, another. */
  public Sample part(int from, int to) {
    List<MarkedBeat> kept = reference.subList(from, to);
    List<List<Cut>> keptViews =
        views.stream()
            .map(
                view ->
                    view.stream().filter(cut -> truth(cut.rMillis(), kept).isPresent()).toList())
            .toList();
    return new Sample(name, patient, group, kept, keptViews);
  }

  /** The strips of the first view, each with its true marks. */
  public List<Marked> marked() {
    return views.get(0).stream()
        .flatMap(
            cut ->
                truth(cut.rMillis(), reference)
                    .map(beat -> new Marked(cut.strip(), beat.marksFrom(cut.rMillis())))
                    .stream())
        .toList();
  }

  /** The marked beat that a detected one stands for. */
  static Optional<MarkedBeat> truth(double rMillis, List<MarkedBeat> reference) {
    return RecordErrors.partner(new MarkedBeat(rMillis, Marks.NONE), reference);
  }
}
