package dev.isoline.records.internal.wfdb;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.text.Texts;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/**
 * A file of interleaved samples, with the signals that it holds in their order.
 *
 * @param frames how many whole frames are in it
 */
record SignalFile(
    Path path, SampleFormat format, long byteOffset, List<Header.Signal> signals, long frames) {

  private static final int MAX_FRAME_SAMPLES = 1 << 16;

  /** The file that holds a signal, which must have all the frames that the header promises. */
  static SignalFile of(Header header, Header.Signal signal) {
    List<Header.Signal> signals =
        header.signals().stream().filter(s -> s.fileName().equals(signal.fileName())).toList();
    if (signals.stream().anyMatch(other -> other.format() != signal.format())) {
      throw refusal(header, signal, "is given several sample formats");
    }
    SampleFormat format =
        SampleFormat.of(signal.format())
            .orElseThrow(() -> refusal(header, signal, "has unknown format " + signal.format()));
    int frameSamples = signals.stream().mapToInt(Header.Signal::samplesPerFrame).sum();
    if (frameSamples > MAX_FRAME_SAMPLES) {
      throw refusal(header, signal, "has over " + MAX_FRAME_SAMPLES + " samples a frame");
    }
    Path path = beside(header, signal.fileName(), "signal file");
    long byteOffset = signals.get(0).byteOffset();
    long frames = format.samplesIn(Math.max(0, FileBytes.size(path) - byteOffset)) / frameSamples;
    if (frames == 0) {
      throw refusal(header, signal, "is empty");
    }
    if (frames < header.frames()) {
      throw refusal(
          header,
          signal,
          "is truncated: it holds %s samples a signal, and the header promises %s"
              .formatted(frames, header.frames()));
    }
    return new SignalFile(path, format, byteOffset, signals, frames);
  }

  /** A file that a header names. It may not lie outside the header's folder. */
  static Path beside(Header header, String name, String role) {
    String named = "its " + role + " " + Texts.shortened(name, 100);
    try {
      Path relative = Path.of(name).normalize();
      if (relative.isAbsolute() || relative.startsWith("..")) {
        throw new BadInputException(header.file(), named + " lies outside the header's folder");
      }
      return FileBytes.inAnyCase(header.file().resolveSibling(relative))
          .orElseThrow(() -> new BadInputException(header.file(), named + " is missing"));
    } catch (InvalidPathException e) {
      throw new BadInputException(header.file(), named + " has no valid name");
    }
  }

  private static BadInputException refusal(Header header, Header.Signal signal, String fault) {
    return new BadInputException(
        header.file(), "its signal file " + Texts.shortened(signal.fileName(), 100) + " " + fault);
  }

  /** The length that a header states, or else that of its shortest signal file. */
  static long recordFrames(Header header) {
    long stored =
        header.signals().stream()
            .filter(Header.Signal::isStored)
            .mapToLong(signal -> of(header, signal).frames())
            .min()
            .orElseThrow(() -> new BadInputException(header.file(), "holds no signals"));
    return header.frames() > 0 ? header.frames() : stored;
  }
}
