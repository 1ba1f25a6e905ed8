package dev.isoline.lab.trial;

import dev.isoline.records.Recording;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The second half of a noise record, which nothing is trained on. */
public record Noise(String name, Signal signal) {

  static final double SNR_DB = 6;

  /** Subjects start this far into the noise at most, each at a place of its own. */
  private static final int STAGGER_SECONDS = 600;

  public static List<Noise> allOf(Path nstdb) {
    return Stream.of("bw", "em", "ma")
        .map(
            name -> {
              Signal whole = Signal.of(Recording.open(nstdb.resolve(name)));
              return new Noise(name, whole.slice(whole.length() / 2, whole.length()));
            })
        .toList();
  }

  Signal addTo(Signal clean, Subject subject) {
    int fromSeconds = Math.floorMod(subject.record().name().hashCode() * 37, STAGGER_SECONDS);
    return new NoiseMix(signal).addTo(clean, SNR_DB, fromSeconds);
  }
}
