package dev.isoline.records.internal.source;

import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Settles the unit of some leads from their heading, the user's flags and their amplitude. */
public final class UnitChoice {

  /** An ECG swings by this much. The range is under a thousandfold, so at most one unit fits. */
  private static final double MIN_ECG_MICROVOLTS = 100;

  private static final double MAX_ECG_MICROVOLTS = 20_000;

  /** No electrode gives this; a unit that implies it is wrong. */
  private static final double IMPOSSIBLE_MICROVOLTS = 100_000;

  private final Path file;
  private final Swing widest;

  /** The leads share a unit, so the widest swing speaks for a flat lead beside it. */
  public UnitChoice(Path file, List<Swing> leads) {
    this.file = file;
    this.widest = leads.stream().max(Comparator.comparingDouble(Swing::typical)).orElseThrow();
  }

  /** How many microvolts a 1 in the file stands for. */
  public double microvolts(Optional<VoltageUnit> stated, ReadOptions options, Notes notes) {
    boolean credible = stated.isPresent() && !isMislabelled(widest.typical(), stated.get());
    if (options.countsPerMillivolt().isPresent()) {
      if (credible) {
        throw refusal("states " + stated.orElseThrow().symbol() + ", so --gain does not apply");
      }
      return possible(1000 / options.countsPerMillivolt().getAsDouble(), "--gain");
    }
    if (options.unit().isPresent()) {
      VoltageUnit given = options.unit().get();
      if (credible && stated.orElseThrow() != given) {
        throw refusal("states " + stated.orElseThrow().symbol() + ", not --unit " + given.symbol());
      }
      return possible(given.microvolts(), "--unit " + given.symbol());
    }
    if (stated.isPresent() && !credible) {
      throw fitting(widest.typical())
          .filter(unit -> !widest.mayBeCounts())
          .map(likely -> refusal(mislabelled(stated.get(), likely)))
          .orElseGet(() -> inDoubt("states " + stated.get().symbol() + ", but"));
    }
    return stated.orElseGet(() -> byAmplitude(notes)).microvolts();
  }

  private VoltageUnit byAmplitude(Notes notes) {
    if (widest.typical() == 0) {
      return VoltageUnit.MICROVOLT;
    }
    VoltageUnit unit =
        fitting(widest.typical())
            .filter(candidate -> !widest.mayBeCounts())
            .orElseThrow(() -> inDoubt("states no unit, and"));
    notes.add("no unit is stated; by their size the samples are in " + unit.symbol());
    return unit;
  }

  /** The one unit in which a swing has the size of an ECG. */
  static Optional<VoltageUnit> fitting(double swing) {
    return Stream.of(VoltageUnit.MICROVOLT, VoltageUnit.MILLIVOLT, VoltageUnit.VOLT)
        .filter(candidate -> isEcgSized(swing * candidate.microvolts()))
        .findFirst();
  }

  static String mislabelled(VoltageUnit stated, VoltageUnit likely) {
    return "states %s, but by their size its samples are in %s; give --unit %2$s to read it so"
        .formatted(stated.symbol(), likely.symbol());
  }

  static boolean isMislabelled(double swing, VoltageUnit stated) {
    double microvolts = swing * stated.microvolts();
    return microvolts > IMPOSSIBLE_MICROVOLTS || (microvolts > 0 && microvolts < 8);
  }

  private double possible(double microvolts, String flag) {
    double millivolts = widest.typical() * microvolts / 1000;
    if (!(millivolts * 1000 <= IMPOSSIBLE_MICROVOLTS)) {
      throw refusal(
          "with " + flag + " it swings by " + Texts.plain(millivolts) + " mV; no ECG does");
    }
    return microvolts;
  }

  private static boolean isEcgSized(double microvolts) {
    return microvolts >= MIN_ECG_MICROVOLTS && microvolts <= MAX_ECG_MICROVOLTS;
  }

  private BadInputException inDoubt(String opening) {
    return refusal(
        opening
            + " samples that swing by "
            + Texts.plain(widest.typical())
            + " leave it in doubt; give --unit uV, mV or V, or --gain for a converter's counts");
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(file, cause);
  }
}
