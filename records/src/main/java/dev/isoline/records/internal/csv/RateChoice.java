package dev.isoline.records.internal.csv;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Timing;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/** Settles a table's rate from its preamble, its time stamps and the user's flag, or refuses. */
final class RateChoice {

  private static final String FLAG = "; give the rate with --rate HZ";
  private static final double[] SECONDS_PER_TICK = {1, 1e-3, 1e-6, 1e-9};
  private static final String[] TICK_NAMES = {
    "seconds", "milliseconds", "microseconds", "nanoseconds"
  };

  /** The fastest rate that is taken on a guess at the unit, or from rough stamps. */
  private static final double MAX_GUESSED_HZ = 2100;

  /** How far a cheap device's clock may be from its nominal rate. */
  private static final double CLOCK_TOLERANCE = 0.05;

  private final Path file;
  private final Notes notes;
  private final OptionalDouble statedHz;
  private final double preambleHz;
  private final boolean flagged;

  RateChoice(Path file, List<Double> statedInFile, OptionalDouble flagHz, Notes notes) {
    this.file = file;
    this.notes = notes;
    this.flagged = flagHz.isPresent();
    if (!flagged && statedInFile.size() > 1) {
      throw new BadInputException(file, "states several rates" + FLAG);
    }
    this.preambleHz = statedInFile.size() == 1 ? statedInFile.get(0) : Double.NaN;
    this.statedHz = flagged || Double.isNaN(preambleHz) ? flagHz : OptionalDouble.of(preambleHz);
  }

  /** The rate of rows that are taken as evenly spaced, for this reason. */
  double stated(String reason) {
    double hertz = statedHz.orElseThrow(() -> new BadInputException(file, reason + FLAG));
    if (preambleHz >= Chunk.MIN_RATE_HZ) {
      new Timing(preambleHz, 1).confirm(file, hertz);
    }
    return hertz;
  }

  /** The rate of rows with steady stamps. */
  double of(TimeColumn time, TimeFit fit) {
    if (time.mayCountRows()) {
      return stated("its rows are numbered, which does not say how fast they were taken");
    }
    if (!Double.isNaN(time.secondsPerTick())) {
      double hertz = snapped(1 / (fit.step() * time.secondsPerTick()), fit);
      double most = time.steps().rough() ? MAX_GUESSED_HZ : Timing.MAX_FILE_RATE_HZ;
      return hertz >= Chunk.MIN_RATE_HZ && hertz <= most
          ? agreed(hertz, fit)
          : mislabelled(hertz, most);
    }
    for (int unit = 0; unit < SECONDS_PER_TICK.length; unit++) {
      double hertz = snapped(1 / (fit.step() * SECONDS_PER_TICK[unit]), fit);
      if (hertz >= Chunk.MIN_RATE_HZ && hertz <= MAX_GUESSED_HZ) {
        if (statedHz.isEmpty()) {
          notes.add(
              "time is taken to be in " + TICK_NAMES[unit] + ": " + Texts.plain(hertz) + " Hz");
        }
        return agreed(hertz, fit);
      }
    }
    return stated(
        "its time steps of %s are no rate from 100 to 2000 Hz in s, ms, us or ns"
            .formatted(Texts.plain(fit.step())));
  }

  /** A flag may put right a heading that says seconds above milliseconds, and nothing else. */
  private double mislabelled(double hertz, double most) {
    double thousands = Math.log10(statedHz.orElse(Double.NaN) / hertz) / 3;
    if (Math.abs(thousands - Math.rint(thousands)) < 0.001) {
      return statedHz.orElseThrow();
    }
    throw new BadInputException(
        file,
        "its time stamps give %s Hz, outside %s to %s Hz; if their unit is wrong, give --rate HZ"
            .formatted(Texts.plain(hertz), Chunk.MIN_RATE_HZ, Texts.plain(most)));
  }

  /**
   * A device's real rate differs a little from its nominal one. The stamps know it better, unless
   * the user says otherwise.
   */
  private double agreed(double hertz, TimeFit fit) {
    double stated = statedHz.orElse(hertz);
    double difference = Math.abs(stated / hertz - 1);
    String both =
        "its time stamps give %s Hz, not %s %s"
            .formatted(Texts.plain(hertz), flagged ? "--rate" : "the stated", Texts.plain(stated));
    if (difference > CLOCK_TOLERANCE && !(flagged && stated == preambleHz)) {
      throw new BadInputException(file, both + (flagged ? "" : FLAG));
    }
    if (difference <= Math.max(fit.uncertainty(), Timing.RATE_TOLERANCE)) {
      return difference <= fit.uncertainty() ? stated : hertz;
    }
    notes.add(
        both + (flagged ? "; going by --rate" : "; going by the stamps (--rate overrides them)"));
    return flagged ? stated : hertz;
  }

  /** The whole number that the stamps cannot tell this rate from, if there is one. */
  private static double snapped(double hertz, TimeFit fit) {
    double tolerance = Math.max(1e-6, Math.min(0.001, fit.uncertainty()));
    double whole = Math.rint(hertz);
    boolean slowClock = whole == Chunk.MIN_RATE_HZ && hertz < whole;
    return slowClock || Math.abs(whole / hertz - 1) <= tolerance ? whole : hertz;
  }
}
