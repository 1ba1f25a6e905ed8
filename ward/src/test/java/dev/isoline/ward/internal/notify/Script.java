package dev.isoline.ward.internal.notify;

import static java.lang.Double.NaN;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Window;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.ChartKind;
import dev.isoline.schemas.avro.ChartRecord;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.ward.internal.state.WardState;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plays the topics' records into a ward, on a clock that only the test moves. */
public final class Script implements InstantSource {
  public static final Instant BEGINNING = Instant.parse("2026-03-01T08:00:00Z");

  public final WardState state = new WardState(this, bed -> {});
  private volatile Instant now = BEGINNING;
  private long offset;
  double valueMillis = 523;
  Alert.@Nullable Sign sign;
  @Nullable String closedBy;

  public Script() {
    state.commandsRead();
  }

  @Override
  public Instant instant() {
    return now;
  }

  public void pass(Duration time) {
    now = now.plus(time);
  }

  public void admit(String bed, String patient, String label) {
    command(bed, by(BedAction.ADMIT).setId(stay(bed)).setPatientId(patient).setLabel(label));
  }

  /** The window of the last 15 seconds; a QTc of NaN is one lost in noise. */
  public void measure(String bed, double qtcMillis) {
    var status = Double.isNaN(qtcMillis) ? Window.Status.NOISE : Window.Status.OK;
    long end = millis() * 1000;
    var window =
        new Window(
            end - 15_000_000,
            end,
            status,
            72,
            833,
            160,
            90,
            qtcMillis - 25,
            qtcMillis,
            NaN,
            2,
            3,
            18,
            null,
            null,
            Limits.DEFAULT,
            "auto",
            0);
    IntervalEvent event = Events.toAvro(bed, window);
    event.setStayId(stay(bed));
    state.acceptHistory(new Received<>(bed, event, 0, offset++, millis()));
  }

  /** The reading of this moment. */
  public void sign(String bed, String id, double qtcMillis) {
    chart(
        bed,
        ChartRecord.newBuilder()
            .setId(id)
            .setKind(ChartKind.SIGNED)
            .setQtMillis(qtcMillis - 25)
            .setQtcMillis(qtcMillis)
            .setFormula("fridericia"));
  }

  public void withdraw(String bed, String id) {
    chart(
        bed,
        ChartRecord.newBuilder().setId("not " + id).setKind(ChartKind.WITHDRAWAL).setWithdraws(id));
  }

  /** An admission as the gateway makes it from ADT. */
  public void admitByAdt(String bed, String patient, String authority) {
    command(
        bed,
        by(BedAction.ADMIT)
            .setId(stay(bed))
            .setPatientId(patient)
            .setAuthority(authority)
            .setVisit("V7")
            .setLocation(List.of("4-WEST", "12", "B")));
  }

  private void chart(String bed, ChartRecord.Builder entry) {
    entry.setBed(bed).setActor("dr.ann").setAtMillis(millis()).setChartedMillis(millis());
    state.acceptChart(new Received<>(stay(bed), entry.build(), 0, offset++, millis()));
  }

  AlertId raise(String bed, Alert.Kind kind) {
    var id = new AlertId(bed, kind, millis() * 1000);
    change(id, Alert.State.RAISED, millis());
    return id;
  }

  void clear(AlertId id) {
    change(id, Alert.State.CLEARED, millis());
  }

  /** The record's timestamp is when the samples that caused it arrived. */
  void change(AlertId id, Alert.State change, long timestampMillis) {
    long micros = change == Alert.State.RAISED ? id.raisedMicros() : timestampMillis * 1000;
    var alert =
        new Alert(
            id.kind(),
            change,
            micros,
            id.raisedMicros(),
            valueMillis,
            500,
            false,
            null,
            0,
            id.kind().label(),
            sign);
    AlertEvent event = Events.toAvro(id.bed(), alert, millis());
    event.setClosedBy(closedBy);
    event.setStayId(id.bed().equals(BedIds.CANARY) ? null : stay(id.bed()));
    state.acceptAlert(new Received<>(id.bed(), event, 0, offset++, timestampMillis));
  }

  void acknowledge(AlertId id) {
    command(id.bed(), by(BedAction.ACKNOWLEDGE).setAlertId(id.toString()));
  }

  void snooze(AlertId id, int seconds) {
    command(id.bed(), by(BedAction.SNOOZE).setAlertId(id.toString()).setSnoozeSeconds(seconds));
  }

  /** The command, and the topology's word that the alert has gone along. */
  void transfer(AlertId id, String toBed) {
    command(id.bed(), by(BedAction.TRANSFER).setToBed(toBed));
    var alert =
        new Alert(
            id.kind(),
            Alert.State.UPDATED,
            millis() * 1000,
            id.raisedMicros(),
            valueMillis,
            500,
            false,
            null,
            0);
    AlertEvent event = Events.toAvro(id.bed(), alert, millis());
    event.setStayId(stay(id.bed()));
    event.setBed(toBed);
    state.acceptAlert(new Received<>(id.bed(), event, 0, offset++, millis()));
  }

  void discharge(String bed) {
    command(bed, by(BedAction.DISCHARGE));
  }

  private static BedCommand.Builder by(BedAction action) {
    return BedCommands.of(action, "nurse");
  }

  private static String stay(String bed) {
    return "stay in " + bed;
  }

  private void command(String bed, BedCommand.Builder command) {
    state.acceptCommand(new Received<>(bed, command.build(), 0, offset++, millis()));
  }
}
