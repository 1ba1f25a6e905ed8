package dev.isoline.records.internal.wfdb;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.Source.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One pass over a single-segment record, or over one segment of a longer one. */
final class SegmentPass implements Source.Pass {

  /** The position of a signal that this segment lacks. */
  static final int ABSENT = -1;

  /** Signals that share a file and a skew are read together. */
  private record Track(FrameReader reader, List<Integer> inFile, List<Integer> leads) {}

  private final Header header;
  private final long firstFrame;
  private final long frames;
  private final Notes notes;
  private final Map<String, Track> tracks = new LinkedHashMap<>();
  private final double[] scales;
  private final int blockFrames;
  private long done;

  SegmentPass(Header header, List<Integer> positions, long firstFrame, long frames, Notes notes) {
    this.header = header;
    this.firstFrame = firstFrame;
    this.frames = frames;
    this.notes = notes;
    this.scales = new double[positions.size()];
    Arrays.fill(scales, 1);
    int mostPerFrame = 1;
    for (int lead = 0; lead < scales.length; lead++) {
      int position = positions.get(lead);
      if (position == ABSENT || !header.signals().get(position).isStored()) {
        continue;
      }
      Header.Signal signal = header.signals().get(position);
      Track track =
          tracks.computeIfAbsent(signal.skewFrames() + signal.fileName(), key -> open(signal));
      long before =
          header.signals().subList(0, position).stream()
              .filter(other -> other.fileName().equals(signal.fileName()))
              .count();
      track.inFile.add((int) before);
      track.leads.add(lead);
      scales[lead] = signal.microvoltsPerCount();
      mostPerFrame = Math.max(mostPerFrame, signal.samplesPerFrame());
    }
    this.blockFrames =
        (int)
            Math.max(1, Math.min((double) Block.SAMPLES / mostPerFrame, header.frameRateHz() * 60));
  }

  private Track open(Header.Signal signal) {
    FrameReader reader = new FrameReader(SignalFile.of(header, signal), frames);
    reader.read(signal.skewFrames(), List.of());
    return new Track(reader, new ArrayList<>(), new ArrayList<>());
  }

  @Override
  public @Nullable Block next() {
    int count = (int) Math.min(blockFrames, frames - done);
    if (count == 0 || tracks.isEmpty()) {
      return null;
    }
    int[][] counts = new int[scales.length][];
    Arrays.fill(counts, new int[] {Chunk.MISSING});
    double startSeconds = (double) (firstFrame + done) / header.frameRateHz();
    done += count;
    for (Track track : tracks.values()) {
      int[][] read = track.reader.read(count, track.inFile);
      for (int i = 0; i < track.leads.size(); i++) {
        counts[track.leads.get(i)] = read[track.inFile.get(i)];
        if (done == header.frames()) {
          track.reader.verify(track.inFile.get(i), notes);
        }
      }
    }
    return new Block(startSeconds, count / header.frameRateHz(), scales, counts);
  }
}
