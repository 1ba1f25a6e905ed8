package dev.isoline.records.internal.source;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.List;

/**
 * How the chosen channels come to one rate: slower ones are raised to the fastest, and a rate above
 * the signal chain's (BDF's usual 2,048 Hz) is then divided.
 */
public record Timing(double fastestHz, int divisor) {

  public static final int MAX_FILE_RATE_HZ = 16_384;

  /** How far two statements of one rate may differ: 512 and 512.844 Hz agree. */
  public static final double RATE_TOLERANCE = 0.005;

  public static Timing of(Path file, List<Channel> channels, Notes notes) {
    double fastestHz = channels.stream().mapToDouble(Channel::rateHz).max().orElseThrow();
    for (Channel channel : channels) {
      if (!(channel.rateHz() >= Chunk.MIN_RATE_HZ && channel.rateHz() <= MAX_FILE_RATE_HZ)) {
        throw new BadInputException(
            file,
            "the rate of lead %s, %s Hz, is outside %s to %s Hz"
                .formatted(
                    channel.name(),
                    Texts.plain(channel.rateHz()),
                    Chunk.MIN_RATE_HZ,
                    MAX_FILE_RATE_HZ));
      }
      if (channel.rateHz() < fastestHz) {
        notes.add(
            "%s is interpolated from %s to %s Hz"
                .formatted(channel.name(), Texts.plain(channel.rateHz()), Texts.plain(fastestHz)));
      }
    }
    Timing timing = new Timing(fastestHz, (int) Math.ceil(fastestHz / Chunk.MAX_RATE_HZ));
    if (timing.divisor > 1) {
      notes.add(
          Texts.plain(fastestHz) + " Hz is reduced to " + Texts.plain(timing.rateHz()) + " Hz");
    }
    return timing;
  }

  public double rateHz() {
    return fastestHz / divisor;
  }

  /** Refuses a rate from the user that contradicts the file's. */
  public void confirm(Path file, double givenHz) {
    if (!(Math.abs(givenHz / fastestHz - 1) <= RATE_TOLERANCE)) {
      throw new BadInputException(
          file, "states " + Texts.plain(fastestHz) + " Hz, not --rate " + Texts.plain(givenHz));
    }
  }
}
