package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.ChartKind;
import dev.isoline.schemas.avro.ChartRecord;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.WindowStatus;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.live.LiveSignals;
import dev.isoline.ward.internal.past.TopicSearch;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Feeds a ward's state the records that the pipeline would write, on a clock of the test's own. */
public final class Topics implements TopicSearch {
  public static final Marks MARKS = new Marks(-200, -160, -110, -40, 50, 270, 360);

  private static final AveragedBeat BEAT =
      new AveragedBeat(List.of("II"), new Strip(new float[1][Strip.LENGTH], 1000, 1000, 15), MARKS);

  private final AtomicLong now =
      new AtomicLong(Instant.parse("2026-03-02T08:00:00Z").toEpochMilli());
  public final InstantSource clock = () -> Instant.ofEpochMilli(now.get());
  public final LiveSignals signals = new LiveSignals(clock);
  public final WardState state;
  public final Cluster cluster = Cluster.inMemory();

  private final Map<String, String> stayIds = new HashMap<>();
  private final Map<String, AlertEvent> raised = new HashMap<>();
  private final Map<Topic<?>, List<Received<?>>> logs = new HashMap<>();
  private long offset;

  /** What it sends is only logged. */
  public final Publisher publisher =
      new Publisher(
          cluster,
          new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer()) {
            @Override
            public synchronized Future<RecordMetadata> send(
                ProducerRecord<String, byte[]> record, Callback callback) {
              Topic<?> topic = record.topic().equals("ecg.strips") ? Topic.STRIPS : Topic.TRENDS;
              if (record.value() == null) {
                logs.get(topic).removeIf(each -> each.key().equals(record.key()));
              } else {
                logged(topic, record.key(), cluster.decode(topic, record.value()));
              }
              var place =
                  new RecordMetadata(new TopicPartition(record.topic(), 0), offset - 1, 0, 0, 0, 0);
              callback.onCompletion(place, null);
              return CompletableFuture.completedFuture(place);
            }
          });

  public Topics() {
    this(Settings.of(Map.of()));
  }

  public Topics(Settings settings) {
    state = new WardState(clock, signals::clear, settings);
    cluster.schemaId(Topic.BEDS);
    state.commandsRead();
  }

  public long now() {
    return now.get();
  }

  public void pass(Duration time) {
    now.addAndGet(time.toMillis());
  }

  public static BedCommand.Builder command(BedAction action) {
    return BedCommands.of(action, "nurse");
  }

  public void admit(String bed, String patientId) {
    send(bed, command(BedAction.ADMIT).setPatientId(patientId).build());
  }

  /** Also answers a transfer with its handover, and tracks stay ids, as the topology does. */
  public synchronized void send(String bed, BedCommand command) {
    state.acceptCommand(logged(Topic.BEDS, bed, command));
    switch (command.getAction()) {
      case ADMIT -> stayIds.put(bed, command.getId());
      case RESUME -> {
        stayIds.put(command.getToBed(), command.getStayId());
        state.acceptCommand(
            logged(Topic.BEDS, command.getToBed(), handover(bed, command, command.getStayId())));
      }
      case DISCHARGE -> stayIds.remove(bed);
      case TRANSFER -> {
        String stayId = stayIds.remove(bed);
        stayIds.put(command.getToBed(), stayId);
        state.acceptCommand(logged(Topic.BEDS, command.getToBed(), handover(bed, command, stayId)));
      }
      default -> {}
    }
  }

  static BedCommand handover(String from, BedCommand transfer, String stayId) {
    return BedCommand.newBuilder(transfer)
        .setAction(BedAction.HANDOVER)
        .setFromBed(from)
        .setStayId(stayId)
        .setLimits(Events.toAvro(Limits.DEFAULT))
        .build();
  }

  /** Lets 15 seconds pass and delivers their window. */
  public void measure(String bed, double qtcMillis) {
    pass(Duration.ofSeconds(15));
    deliver(bed, stayIds.get(bed), window(now(), qtcMillis));
  }

  public synchronized void deliver(String bed, String stayId, Window window) {
    var event = Events.toAvro(bed, window);
    event.setStayId(stayId);
    deliver(event);
  }

  public synchronized void deliver(IntervalEvent event) {
    var record = logged(Topic.INTERVALS, event.getBed(), event);
    state.acceptLatest(record);
    state.acceptHistory(record);
  }

  /** Raises {@code qtc_high} now, and gives its id. */
  public String raise(String bed, double qtcMillis) {
    return alert(bed, Alert.State.RAISED, now(), qtcMillis);
  }

  public String raise(String bed, Alert.Kind kind, double value) {
    return alert(bed, kind, Alert.State.RAISED, now(), value);
  }

  public String alert(String bed, Alert.State change, long raisedAt, double value) {
    return alert(bed, Alert.Kind.QTC_HIGH, change, raisedAt, value);
  }

  /** Changes an alert under the key that it was raised with, wherever its patient is now. */
  public synchronized void change(String id, Alert.State change, double value) {
    AlertEvent event =
        AlertEvent.newBuilder(raised.get(id))
            .setState(AlertState.valueOf(change.name()))
            .setTimeMicros(now() * 1000)
            .setValueMillis(value)
            .build();
    state.acceptAlert(logged(Topic.ALERTS, event.getBed(), event));
  }

  /** Updates an alert with a warning sign of this moment. */
  public synchronized void warn(String id, String sign) {
    raised.put(
        id,
        AlertEvent.newBuilder(raised.get(id)).setSign(sign).setSignMicros(now() * 1000).build());
    change(id, Alert.State.UPDATED, raised.get(id).getValueMillis());
  }

  private synchronized String alert(
      String bed, Alert.Kind kind, Alert.State change, long raisedAt, double value) {
    var alert =
        new Alert(
            kind,
            change,
            now() * 1000,
            raisedAt * 1000,
            value,
            500,
            false,
            window(now(), value),
            0);
    var event = Events.toAvro(bed, alert, now());
    event.setStayId(stayIds.get(bed));
    raised.put(event.getId(), event);
    state.acceptAlert(logged(Topic.ALERTS, bed, event));
    return event.getId();
  }

  /** Raises an alert as a later release would, of a kind and with a status unknown here. */
  public synchronized String raiseUnknown(String bed, String kind, String status) {
    var alert =
        new Alert(
            Alert.Kind.QTC_HIGH,
            Alert.State.RAISED,
            now() * 1000,
            now() * 1000,
            1,
            2,
            false,
            window(now(), 400),
            0);
    var event = Events.toAvro(bed, alert, now());
    event.setKind(AlertKind.UNKNOWN);
    event.setKindName(kind);
    event.getEvidence().setStatus(WindowStatus.UNKNOWN);
    event.getEvidence().setStatusName(status);
    state.acceptAlert(received(bed, event));
    return event.getId();
  }

  public BedStatus bed(String id) {
    return state.read(view -> view.bed(id)).orElseThrow();
  }

  public History history(String bed) {
    String stay = bed(bed).stay();
    return state.read(view -> view.history(stay, WardState.TREND_SPAN)).orElseThrow();
  }

  /** A window that ends then on the device's clock; a QTc of NaN is one withheld for noise. */
  public static Window window(long endMillis, double qtcMillis) {
    return new Window(
        (endMillis - 15_000) * 1000,
        endMillis * 1000,
        Double.isNaN(qtcMillis) ? Window.Status.NOISE : Window.Status.OK,
        60,
        1000,
        160,
        90,
        qtcMillis,
        qtcMillis,
        Double.NaN,
        4,
        6,
        15,
        BEAT,
        new Baseline(0, 400, BEAT),
        Limits.DEFAULT,
        "wavelet",
        0);
  }

  public String stayId(String bed) {
    return stayIds.get(bed);
  }

  /** A flat signal at 250 Hz that ends then on the device's clock. */
  public synchronized void signal(String bed, long endMillis, int seconds, int microvolts) {
    int[][] counts = new int[1][250 * seconds];
    Arrays.fill(counts[0], microvolts);
    var chunk =
        new Chunk(
            (endMillis - seconds * 1000L) * 1000, 250, List.of("II"), new double[] {1}, counts);
    logged(Topic.SAMPLES, bed, Chunks.toAvro(chunk));
    state.acceptSignal(bed, chunk, null);
    signals.accept(bed, chunk);
  }

  public void dose(String bed, String drug) {
    var dose =
        ChartRecord.newBuilder()
            .setId("dose " + offset)
            .setKind(ChartKind.DOSE)
            .setBed(bed)
            .setActor("nurse")
            .setAtMillis(now())
            .setChartedMillis(now())
            .setText(drug)
            .setAmount(80.0)
            .setUnit("mg");
    chart(stayIds.get(bed), dose.build());
  }

  public synchronized void chart(String stayId, ChartRecord record) {
    state.acceptChart(logged(Topic.CHART, stayId, record));
  }

  @SuppressWarnings("unchecked") // each list holds its topic's values
  public synchronized <V> List<Received<V>> log(Topic<V> topic) {
    return logs.getOrDefault(topic, List.of()).stream().map(each -> (Received<V>) each).toList();
  }

  public synchronized void expire(Topic<?> topic) {
    logs.remove(topic);
  }

  @Override
  public <V> List<Received<V>> between(
      Topic<V> topic, String key, long from, long to, Predicate<V> wanted) {
    return log(topic).stream()
        .filter(
            r -> r.key().equals(key) && r.timestampMillis() >= from && r.timestampMillis() <= to)
        .filter(r -> wanted.test(r.value()))
        .toList();
  }

  @Override
  public <V> Optional<Received<V>> at(Topic<V> topic, long wanted) {
    return log(topic).stream().filter(record -> record.offset() == wanted).findAny();
  }

  private synchronized <V> Received<V> logged(Topic<?> topic, String key, V value) {
    Received<V> record = received(key, value);
    logs.computeIfAbsent(topic, first -> new ArrayList<>()).add(record);
    return record;
  }

  <V> Received<V> received(String key, V value) {
    return new Received<>(key, value, Math.floorMod(key.hashCode(), 3), offset++, now());
  }
}
