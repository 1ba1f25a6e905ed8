package dev.isoline.records.internal.wfdb;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.nio.file.Path;
import java.util.List;

/** Opens WFDB records. */
public final class Wfdb {

  private Wfdb() {}

  /** Opens a header, having checked that the files that it names are there and long enough. */
  public static Source open(Path headerFile, Notes notes) {
    Header header = HeaderParser.parse(headerFile, notes);
    if (!header.segments().isEmpty()) {
      return new MultiSegment(header, notes);
    }
    for (Channel channel : header.channels()) {
      if (!channel.defect().isEmpty()) {
        throw new BadInputException(headerFile, channel.name() + " " + channel.defect());
      }
    }
    return new SingleSegment(header, SignalFile.recordFrames(header), notes);
  }

  /** The names of a header's segments; none if it has none, or cannot be read. */
  public static List<String> segmentNames(Path headerFile) {
    try {
      return HeaderParser.parse(headerFile, new Notes()).segments().stream()
          .map(Header.Segment::name)
          .toList();
    } catch (BadInputException e) {
      return List.of();
    }
  }

  private record SingleSegment(Header header, long frames, Notes notes) implements Source {

    @Override
    public List<Channel> channels() {
      return header.channels();
    }

    @Override
    public double seconds() {
      return (double) frames / header.frameRateHz();
    }

    @Override
    public Pass read(List<Integer> chosen) {
      return new SegmentPass(header, chosen, 0, frames, notes);
    }
  }
}
