package dev.isoline.ward.internal.past;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.live.LiveOrder;
import dev.isoline.ward.internal.live.SignalRun;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.Reading;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Finds what a stay's monitor showed at a past time. Nothing of it is held in memory. */
public record LookBack(TopicSearch search) {

  private static final double RATE_HZ = 250;

  /** The longest that a window or an alert follows the samples behind it, silence aside. */
  private static final long DELAY_MILLIS = 90_000;

  /** The window that holds a time of its device's clock, among those that made a reading. */
  public Optional<Measured> window(
      Reading reading, long deviceMillis, Predicate<Received<IntervalEvent>> ofStay) {
    long from = reading.arrivedAt() - (reading.windows() == 1 ? 0 : span(reading) + DELAY_MILLIS);
    Predicate<IntervalEvent> inReading =
        event ->
            event.getEndMicros() / 1000 > reading.start()
                && event.getStartMicros() / 1000 < reading.end();
    return nearest(reading.bed(), from, reading.arrivedAt(), inReading, ofStay, deviceMillis);
  }

  /** The window of a time for which the trend has no reading, if the device's clock was right. */
  public Optional<Measured> windowIn(
      String bed, long at, Predicate<Received<IntervalEvent>> ofStay) {
    Predicate<IntervalEvent> holdsIt =
        event -> event.getStartMicros() / 1000 < at && at <= event.getEndMicros() / 1000;
    return nearest(bed, at, at + DELAY_MILLIS, holdsIt, ofStay, at);
  }

  /** The signal of a window. */
  public List<SignalRun> signal(Measured measured) {
    Window window = measured.window();
    long silence = window.limits().noDataSeconds() * 1000L;
    return signal(
        measured.bed(),
        window.startMicros(),
        window.endMicros(),
        measured.arrivedAt() - DELAY_MILLIS - silence,
        measured.arrivedAt());
  }

  /**
   * A stretch of the device's clock, from the chunks that arrived in a stretch of the wall clock.
   */
  public List<SignalRun> signal(
      String bed, long fromMicros, long toMicros, long arrivedFrom, long arrivedTo) {
    Predicate<SampleChunk> overlaps =
        chunk ->
            !chunk.getLeads().isEmpty()
                && chunk.getStartMicros() < toMicros
                && endMicros(chunk) > fromMicros;
    List<Message.Samples> found =
        search.between(Topic.SAMPLES, bed, arrivedFrom, arrivedTo, overlaps).stream()
            .flatMap(record -> unpacked(record.value()).stream())
            .toList();
    if (found.stream().map(Message.Samples::device).distinct().count() > 1) {
      String device =
          measuredDevice(bed, toMicros, arrivedFrom, arrivedTo).orElse(found.get(0).device());
      found = found.stream().filter(samples -> samples.device().equals(device)).toList();
    }
    List<Chunk> chunks =
        LiveOrder.inOrder(found).stream()
            .flatMap(chunk -> clipped(chunk, fromMicros, toMicros).stream())
            .toList();
    return SignalRun.of(chunks, RATE_HZ, false);
  }

  /** The beats of a window. They are published with it. */
  public List<Beat> beats(Measured measured) {
    Window window = measured.window();
    long at = measured.arrivedAt();
    return search.between(Topic.BEATS, measured.bed(), at - 20_000, at, any -> true).stream()
        .map(record -> Events.fromAvro(record.value()))
        .filter(
            beat -> beat.rMicros() >= window.startMicros() && beat.rMicros() < window.endMicros())
        .toList();
  }

  private Optional<Measured> nearest(
      String bed,
      long arrivedFrom,
      long arrivedTo,
      Predicate<IntervalEvent> wanted,
      Predicate<Received<IntervalEvent>> ofStay,
      long deviceMillis) {
    ToLongFunction<Received<IntervalEvent>> distance =
        record ->
            Math.max(
                record.value().getStartMicros() / 1000 + 1 - deviceMillis,
                deviceMillis - record.value().getEndMicros() / 1000);
    return search.between(Topic.INTERVALS, bed, arrivedFrom, arrivedTo, wanted).stream()
        .filter(ofStay)
        .min(Comparator.comparingLong(distance))
        .map(r -> new Measured(bed, Events.fromAvro(r.value()), r.timestampMillis(), r.offset()));
  }

  /** Of several devices on a bed, the one whose window ends nearest to a time. */
  private Optional<String> measuredDevice(
      String bed, long micros, long arrivedFrom, long arrivedTo) {
    return search.between(Topic.INTERVALS, bed, arrivedFrom, arrivedTo, any -> true).stream()
        .map(Received::value)
        .min(Comparator.comparingLong(window -> Math.abs(window.getEndMicros() - micros)))
        .map(IntervalEvent::getDevice);
  }

  private static Optional<Message.Samples> unpacked(SampleChunk record) {
    try {
      return Optional.of(Chunks.samples(record));
    } catch (IllegalArgumentException e) {
      return Optional.empty(); // the topology has reported it on ecg.rejected
    }
  }

  private static Optional<Chunk> clipped(Chunk chunk, long fromMicros, long toMicros) {
    double perMicro = chunk.rateHz() / 1e6;
    int from = (int) Math.max(0, Math.ceil((fromMicros - chunk.startMicros()) * perMicro));
    int to = (int) Math.min(chunk.length(), Math.ceil((toMicros - chunk.startMicros()) * perMicro));
    return from < to ? Optional.of(chunk.slice(from, to)) : Optional.empty();
  }

  private static double endMicros(SampleChunk chunk) {
    double bytes = chunk.getLeads().get(0).getSamples().remaining();
    return chunk.getStartMicros() + bytes / chunk.getBytesPerSample() / chunk.getRateHz() * 1e6;
  }

  private static long span(Reading reading) {
    return reading.end() - reading.start();
  }
}
