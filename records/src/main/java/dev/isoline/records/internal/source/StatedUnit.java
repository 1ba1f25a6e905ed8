package dev.isoline.records.internal.source;

import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Holds the unit that a file states against the size of its samples. Converters often write µV over
 * millivolts, and such a signal is too small to show any beat.
 */
public final class StatedUnit {
  private static final int FIRST_BLOCKS = 3;
  private static final int MOST_BLOCKS = 200;

  /** A swing of fewer counts than this is a flat line's noise, in whatever unit. */
  private static final int FEWEST_COUNTS = 50;

  private StatedUnit() {}

  /**
   * The source as it is, or rescaled by a {@code --unit} that corrects it; or a refusal.
   *
   * @param mayBeLarge whether the format has a default unit, under which unscaled signals are huge
   */
  public static Source checked(
      Path file,
      Source source,
      List<Integer> chosen,
      ReadOptions options,
      Notes notes,
      boolean mayBeLarge) {
    List<Channel> channels = source.channels();
    List<Integer> leads =
        chosen.stream().filter(lead -> channels.get(lead).voltageUnit().isPresent()).toList();
    if (leads.isEmpty()) {
      return source;
    }
    VoltageUnit stated = channels.get(leads.get(0)).voltageUnit().orElseThrow();
    Optional<Channel> contradicted =
        leads.stream()
            .map(channels::get)
            .filter(
                lead -> options.unit().isPresent() && !lead.voltageUnit().equals(options.unit()))
            .findFirst();
    if (options.unit().isPresent() && contradicted.isEmpty()) {
      return source;
    }
    // A recording may start with its leads off, so a doubt is checked on more of it.
    Optional<VoltageUnit> likely =
        likelyUnit(source, leads, stated, FIRST_BLOCKS)
            .flatMap(unit -> likelyUnit(source, leads, stated, MOST_BLOCKS));
    boolean excused = mayBeLarge && likely.filter(unit -> unit.compareTo(stated) < 0).isPresent();
    if ((likely.isEmpty() || excused) && contradicted.isEmpty()) {
      return source;
    }
    if (likely.isEmpty()) {
      throw new BadInputException(
          file,
          "states %s for %s, not --unit %s"
              .formatted(
                  contradicted.get().voltageUnit().orElseThrow().symbol(),
                  contradicted.get().name(),
                  options.unit().orElseThrow().symbol()));
    }
    if (!likely.equals(options.unit())) {
      throw new BadInputException(file, UnitChoice.mislabelled(stated, likely.get()));
    }
    notes.add("it states " + stated.symbol() + ", and is read in " + likely.get().symbol());
    return new Rescaled(source, likely.get().microvolts() / stated.microvolts());
  }

  /** Empty unless the stated unit is impossible and another one fits. */
  private static Optional<VoltageUnit> likelyUnit(
      Source source, List<Integer> leads, VoltageUnit stated, int blocks) {
    List<Swing> swings = Swing.of(source, leads, blocks);
    Swing widest = Collections.max(swings, Comparator.comparingDouble(Swing::typical));
    double size = widest.typical() / stated.microvolts();
    return UnitChoice.isMislabelled(size, stated)
            && widest.typical() >= FEWEST_COUNTS * widest.step()
        ? UnitChoice.fitting(size)
        : Optional.empty();
  }

  private record Rescaled(Source source, double factor) implements Source {
    @Override
    public List<Channel> channels() {
      return source.channels();
    }

    @Override
    public double seconds() {
      return source.seconds();
    }

    @Override
    public CartReading cartReading() {
      return source.cartReading();
    }

    @Override
    public Pass read(List<Integer> channels) {
      Pass pass = source.read(channels);
      return () -> {
        Block block = pass.next();
        return block == null
            ? null
            : new Block(
                block.startSeconds(),
                block.seconds(),
                Arrays.stream(block.microvoltsPerCount()).map(scale -> scale * factor).toArray(),
                block.counts());
      };
    }
  }
}
