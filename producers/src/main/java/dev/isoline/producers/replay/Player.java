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

  /** Is told of progress and of failed feeds. */
  public interface Listener {
    default void played(long signalMicros) {}

    /** The feed has ended early; the others carry on. */
    void failed(Feed feed, BadInputException failure);
  }

  private record NextChunk(Feed feed, Iterator<Chunk> rest, Chunk chunk) {
    long dueMicros() {
      return chunk.endMicros() - feed.preloadMicros();
    }
  }

  private final BiConsumer<String, SampleChunk> sender;
  private final Listener listener;
  private final Queue<NextChunk> queue =
      new PriorityQueue<>(Comparator.comparingLong(NextChunk::dueMicros));

  public Player(BiConsumer<String, SampleChunk> sender, Listener listener) {
    this.sender = sender;
    this.listener = listener;
  }

  /**
   * Plays until every feed is over or the pause says to stop. Each bed then gets an end of
   * recording, so that its last beats are measured and its silence raises no alert.
   *
   * @param speed seconds of signal a second; infinite for as fast as possible
   * @return whether it played to the end
   */
  public boolean play(List<Feed> feeds, double speed, Pause pause) {
    long startNanos = System.nanoTime();
    feeds.forEach(feed -> queueNext(feed, Signals.bySecond(feed.signal()), 0));
    while (!queue.isEmpty()) {
      NextChunk next = queue.element();
      long waitNanos = (long) (next.dueMicros() * 1e3 / speed) - (System.nanoTime() - startNanos);
      if (pause.await(Duration.ofNanos(Math.max(0, waitNanos)))) {
        queue.forEach(left -> sender.accept(left.feed().bed(), Chunks.endOfRecording()));
        queue.clear();
        return false;
      }
      queue.remove();
      Chunk chunk = next.chunk();
      Chunk onDeviceClock = chunk.startingAt(next.feed().originMicros() + chunk.startMicros());
      sender.accept(next.feed().bed(), Chunks.toAvro(onDeviceClock));
      queueNext(next.feed(), next.rest(), chunk.endMicros() - chunk.startMicros());
    }
    return true;
  }

  private void queueNext(Feed feed, Iterator<Chunk> rest, long playedMicros) {
    listener.played(playedMicros);
    try {
      if (rest.hasNext()) {
        queue.add(new NextChunk(feed, rest, rest.next()));
        return;
      }
    } catch (BadInputException e) {
      listener.failed(feed, e);
    }
    sender.accept(feed.bed(), Chunks.endOfRecording());
  }
}
