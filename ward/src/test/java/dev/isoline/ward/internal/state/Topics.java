package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.WindowStatus;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.live.LiveSignals;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Feeds a ward's state the records that the pipeline would write, on a clock of the test's own. */
public final class Topics {
  public static final Marks MARKS = new Marks(-200, -160, -110, -40, 50, 270, 360);

  private static final AveragedBeat BEAT =
      new AveragedBeat(List.of("II"), new Strip(new float[1][Strip.LENGTH], 1000, 1000, 15), MARKS);

  private final AtomicLong now =
      new AtomicLong(Instant.parse("2026-03-02T08:00:00Z").toEpochMilli());
  public final InstantSource clock = () -> Instant.ofEpochMilli(now.get());
  public final LiveSignals signals = new LiveSignals(clock);
  public final WardState state = new WardState(clock, signals::clear);
  public final Cluster cluster = Cluster.inMemory();

  private final Map<String, String> stayIds = new HashMap<>();
  private long offset;

  public Topics() {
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
    state.acceptCommand(received(bed, command));
    switch (command.getAction()) {
      case ADMIT -> stayIds.put(bed, command.getId());
      case DISCHARGE -> stayIds.remove(bed);
      case TRANSFER -> {
        String stayId = stayIds.remove(bed);
        stayIds.put(command.getToBed(), stayId);
        state.acceptCommand(received(command.getToBed(), handover(bed, command, stayId)));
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
    var record = received(bed, event);
    state.acceptLatest(record);
    state.acceptHistory(record);
  }

  /** Raises {@code qtc_high} now, and gives its id. */
  public String raise(String bed, double qtcMillis) {
    return alert(bed, Alert.State.RAISED, now(), qtcMillis);
  }

  public synchronized String alert(String bed, Alert.State change, long raisedAt, double value) {
    var alert =
        new Alert(
            Alert.Kind.QTC_HIGH,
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
    state.acceptAlert(received(bed, event));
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

  <V> Received<V> received(String key, V value) {
    return new Received<>(key, value, 0, offset++, now());
  }
}
