package dev.isoline.records.internal.wfdb;

import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.Channel;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;

/**
 * A WFDB header, which lists either signals or segments. Comments, where patients' details stand,
 * are not kept.
 *
 * @param frames 0 where the header leaves the length open
 */
record Header(
    Path file, double frameRateHz, long frames, List<Signal> signals, List<Segment> segments) {

  /** The name of a signal file or segment that does not exist. */
  static final String NOTHING = "~";

  List<Channel> channels() {
    return signals.stream()
        .map(s -> new Channel(s.name, frameRateHz * s.samplesPerFrame, s.unit, s.defect()))
        .toList();
  }

  /** One signal's line. */
  record Signal(
      String fileName,
      int format,
      int samplesPerFrame,
      int skewFrames,
      long byteOffset,
      double countsPerUnit,
      int baseline,
      String unit,
      int firstValue,
      OptionalInt checksum,
      String name) {

    boolean isStored() {
      return format != 0 && !fileName.equals(NOTHING);
    }

    double microvoltsPerCount() {
      return VoltageUnit.parse(unit).orElse(VoltageUnit.MILLIVOLT).microvolts() / countsPerUnit;
    }

    private String defect() {
      return format == 508 || format == 516 || format == 524
          ? "is compressed with FLAC, format " + format + ": convert it to format 16 with xform"
          : "";
    }
  }

  /** One segment's line. */
  record Segment(String name, long frames) {}
}
