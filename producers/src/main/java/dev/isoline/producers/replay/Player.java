package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiConsumer;

/** Plays any number of feeds side by side on one thread. A chunk is due when its last sample is. */
public final class Player {

  /** Hears how the playing goes. */
  public interface Listener {
    default void played(long signalMicros) {}

    /** The feed has ended early; the others carry on. */
    void failed(Feed feed, BadInputException failure);
  }

  private record Cue(Feed feed, Iterator<Chunk> rest, Chunk chunk) {
    long dueMicros() {
      return chunk.endMicros() - feed.preloadMicros();
    }
  }

  private final BiConsumer<String, SampleChunk> sender;
  private final Listener listener;
  private final Queue<Cue> cues = new PriorityQueue<>(Comparator.comparingLong(Cue::dueMicros));

  public Player(BiConsumer<String, SampleChunk> sender, Listener listener) {
    this.sender = sender;
    this.listener = listener;
  }

  /**
   * Plays until every feed is over or the pause says to stop. Each bed then gets an end of
   * recording, so that its last beats are measured and its silence raises no alert.
   *
   * @param speed seconds of signal a second; infinite for flat out
   * @return whether it played to the end
   */
  public boolean play(List<Feed> feeds, double speed, Pause pause) {
    long startNanos = System.nanoTime();
    feeds.forEach(feed -> cueNext(feed, Signals.bySecond(feed.signal()), 0));
    while (!cues.isEmpty()) {
      Cue cue = cues.element();
      long waitNanos = (long) (cue.dueMicros() * 1e3 / speed) - (System.nanoTime() - startNanos);
      if (pause.await(Duration.ofNanos(Math.max(0, waitNanos)))) {
        cues.forEach(left -> sender.accept(left.feed().bed(), Chunks.endOfRecording()));
        cues.clear();
        return false;
      }
      cues.remove();
      Chunk chunk = cue.chunk();
      Chunk onDeviceClock = chunk.startingAt(cue.feed().originMicros() + chunk.startMicros());
      sender.accept(cue.feed().bed(), Chunks.toAvro(onDeviceClock));
      cueNext(cue.feed(), cue.rest(), chunk.endMicros() - chunk.startMicros());
    }
    return true;
  }

  private void cueNext(Feed feed, Iterator<Chunk> rest, long playedMicros) {
    listener.played(playedMicros);
    try {
      if (rest.hasNext()) {
        cues.add(new Cue(feed, rest, rest.next()));
        return;
      }
    } catch (BadInputException e) {
      listener.failed(feed, e);
    }
    sender.accept(feed.bed(), Chunks.endOfRecording());
  }
}
