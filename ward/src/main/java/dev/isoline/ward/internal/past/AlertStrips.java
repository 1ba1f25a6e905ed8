package dev.isoline.ward.internal.past;

import dev.isoline.ecg.Chunk;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.AlertStrip;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.avro.StripRun;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.live.SignalRun;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Copies the ECG before each alert to {@code ecg.strips}, because an alert is kept for longer than
 * its samples are. Memory holds only where each strip is.
 */
public final class AlertStrips {

  private static final int STRIPS_PER_ROUND = 20;

  private record Kept(long offset, long at) {}

  private final WardState state;
  private final LookBack lookBack;
  private final Publisher publisher;
  private final Map<String, Kept> kept = new ConcurrentHashMap<>();

  public AlertStrips(WardState state, LookBack lookBack, Publisher publisher) {
    this.state = state;
    this.lookBack = lookBack;
    this.publisher = publisher;
  }

  public void accept(Received<AlertStrip> record) {
    kept.put(record.key(), new Kept(record.offset(), record.timestampMillis()));
  }

  public void deleted(String alertId) {
    kept.remove(alertId);
  }

  /** Empty when there was no signal, or when the samples expired before they were copied. */
  public List<SignalRun> of(AlertCase alert) {
    Kept place = kept.get(alert.id());
    if (place == null || !isOf(place, alert)) {
      return fromSamples(alert.id());
    }
    return lookBack.search().at(Topic.STRIPS, place.offset).stream()
        .flatMap(record -> record.value().getRuns().stream())
        .flatMap(run -> SignalRun.of(List.of(toChunk(run)), run.getRateHz(), false).stream())
        .toList();
  }

  /**
   * Copies some of the strips that are missing, the newest first, and deletes those of alerts that
   * the ward has forgotten. Call it only once the alerts and the strips have been read.
   */
  public void keepUp(long now) {
    List<AlertCase> alerts = state.read(WardView::alerts);
    List<AlertCase> missing =
        alerts.stream()
            .filter(alert -> !kept.containsKey(alert.id()) || !isOf(kept.get(alert.id()), alert))
            .sorted(Comparator.comparingLong(alert -> -alert.raisedAt()))
            .limit(STRIPS_PER_ROUND)
            .toList();
    for (AlertCase alert : missing) {
      List<StripRun> runs = fromSamples(alert.id()).stream().map(AlertStrips::toAvro).toList();
      var sent =
          publisher.send(Topic.STRIPS, alert.id(), new AlertStrip(alert.stay(), runs)).join();
      kept.put(alert.id(), new Kept(sent.offset(), Math.max(now, alert.raisedAt())));
    }
    Set<String> known = alerts.stream().map(AlertCase::id).collect(Collectors.toSet());
    kept.forEach(
        (id, place) -> {
          // Another ward may have read an alert that this one has yet to read.
          if (!known.contains(id) && place.at < now - Duration.ofHours(1).toMillis()) {
            publisher.delete(Topic.STRIPS, id).join();
            kept.remove(id);
          }
        });
  }

  /**
   * A recording that is replayed again raises its alerts under the same ids, and a graver warning
   * sign has its own strip.
   */
  private boolean isOf(Kept place, AlertCase alert) {
    return place.at >= alert.raisedAt() - Duration.ofMinutes(1).toMillis()
        && place.at >= state.read(view -> view.graverSignAt(alert.id())).orElse(0L);
  }

  private List<SignalRun> fromSamples(String alertId) {
    return state
        .read(view -> view.stripOf(alertId))
        .map(
            s ->
                lookBack.signal(
                    s.bed(), s.fromMicros(), s.toMicros(), s.arrivedFrom(), s.arrivedTo()))
        .orElse(List.of());
  }

  private static StripRun toAvro(SignalRun run) {
    double[] scales = new double[run.leads().size()];
    Arrays.fill(scales, 1);
    long start = Math.round(run.startMillis() * 1000);
    var packed =
        Chunks.toAvro(new Chunk(start, run.rateHz(), run.leads(), scales, run.microvolts()));
    return new StripRun(start, run.rateHz(), packed.getBytesPerSample(), packed.getLeads());
  }

  private static Chunk toChunk(StripRun run) {
    return Chunks.fromAvro(
        SampleChunk.newBuilder()
            .setStartMicros(run.getStartMicros())
            .setRateHz(run.getRateHz())
            .setBytesPerSample(run.getBytesPerSample())
            .setLeads(run.getLeads())
            .build());
  }
}
