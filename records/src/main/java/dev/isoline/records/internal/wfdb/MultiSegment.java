package dev.isoline.records.internal.wfdb;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.text.Texts;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A record made of segments. With a fixed layout all have the same signals. With a variable one, a
 * first segment of no length lists every signal, and the others hold any of them, found by name.
 */
final class MultiSegment implements Source {

  private final Header master;
  private final Notes notes;
  private final boolean variable;
  private final List<Channel> channels;
  private final long frames;

  MultiSegment(Header master, Notes notes) {
    this.master = master;
    this.notes = notes;
    this.variable = master.segments().get(0).frames() == 0;
    this.frames = master.segments().stream().mapToLong(Header.Segment::frames).sum();
    List<Header.Segment> stored =
        master.segments().stream().filter(part -> !part.name().equals(Header.NOTHING)).toList();
    if (stored.stream().allMatch(segment -> segment.frames() == 0)) {
      throw new BadInputException(master.file(), "has no segment with samples");
    }
    if (master.frames() != 0 && master.frames() != frames) {
      throw new BadInputException(
          master.file(), "promises " + master.frames() + " samples; its segments have " + frames);
    }
    this.channels = header(stored.get(0)).channels();
    stored.stream().filter(segment -> segment.frames() > 0).distinct().forEach(this::check);
  }

  private Header header(Header.Segment segment) {
    return HeaderParser.parse(SignalFile.beside(master, segment.name() + ".hea", "segment"), notes);
  }

  private void check(Header.Segment segment) {
    Header header = header(segment);
    if (!header.segments().isEmpty()) {
      throw refusal(segment, "has segments of its own");
    }
    if (header.frameRateHz() != master.frameRateHz()) {
      throw refusal(segment, "has another rate, " + Texts.plain(header.frameRateHz()) + " Hz");
    }
    if (!variable && header.signals().size() != channels.size()) {
      throw refusal(segment, "has other signals than the first, and there is no layout segment");
    }
    for (Channel channel : header.channels()) {
      if (!channel.defect().isEmpty()) {
        throw refusal(segment, channel.defect());
      }
    }
    if (SignalFile.recordFrames(header) < segment.frames()) {
      throw refusal(segment, "is truncated: it has under " + segment.frames() + " samples");
    }
  }

  private BadInputException refusal(Header.Segment segment, String fault) {
    return new BadInputException(master.file(), "its segment " + segment.name() + " " + fault);
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double seconds() {
    return (double) frames / master.frameRateHz();
  }

  @Override
  public Pass read(List<Integer> chosen) {
    Iterator<Header.Segment> segments = master.segments().iterator();
    return new Pass() {
      private Pass current = () -> null;
      private long firstFrame;

      @Override
      public @Nullable Block next() {
        Block block = current.next();
        while (block == null && segments.hasNext()) {
          Header.Segment segment = segments.next();
          if (segment.frames() > 0 && !segment.name().equals(Header.NOTHING)) {
            Header header = header(segment);
            List<Integer> positions = chosen.stream().map(i -> positionIn(header, i)).toList();
            current = new SegmentPass(header, positions, firstFrame, segment.frames(), notes);
            block = current.next();
          }
          firstFrame += segment.frames();
        }
        return block;
      }
    };
  }

  /** By name, so that a lead is never mistaken; of several with one name, by order. */
  private int positionIn(Header segment, int channel) {
    String name = channels.get(channel).name();
    List<Channel> present = segment.channels();
    return IntStream.range(0, present.size())
        .filter(position -> present.get(position).name().equals(name))
        .skip(channels.subList(0, channel).stream().filter(c -> c.name().equals(name)).count())
        .findFirst()
        .orElse(variable ? SegmentPass.ABSENT : channel);
  }
}
