package dev.isoline.connect;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Events;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A row of one of the tables of {@code deploy/sql/tables.sql}. */
final class TableRow {
  private final String table;
  private final Map<String, @Nullable Object> columns = new LinkedHashMap<>();

  private TableRow(String table) {
    this.table = table;
  }

  static TableRow of(IntervalEvent event, long arrivedMillis) {
    Window window = Events.fromAvro(event);
    Baseline baseline = window.baseline();
    TableRow row =
        new TableRow("intervals")
            .text("bed", event.getBed())
            .time("start_at", window.startMicros())
            .time("end_at", window.endMicros())
            .time("arrived_at", arrivedMillis * 1000)
            .text("stay_id", event.getStayId())
            .text("status", window.statusName())
            .text("formula", window.limits().formula().name().toLowerCase(Locale.ROOT))
            .number("baseline_qtc_ms", baseline == null ? Double.NaN : baseline.qtcMillis());
    Quantity.CODED.forEach(quantity -> row.number(quantity.column(), window.value(quantity)));
    return row;
  }

  static TableRow of(AlertEvent event) {
    Alert alert = Events.fromAvro(event);
    return new TableRow("alerts")
        .text("alert_id", event.getId())
        .text("state", alert.state().name().toLowerCase(Locale.ROOT))
        .time("changed_at", event.getMadeMillis() * 1000)
        .text("bed", event.getBed())
        .text("stay_id", event.getStayId())
        .text("kind", alert.kindName())
        .number("value_ms", alert.value())
        .number("limit_ms", alert.limit());
  }

  static TableRow of(StayState stay) {
    Long ended = stay.getEndedMillis();
    return new TableRow("stays")
        .text("stay_id", stay.getId())
        .text("bed", stay.getBed())
        .text("patient_id", stay.getPatientId())
        .text("authority", stay.getAuthority())
        .text("visit", stay.getVisit())
        .time("started_at", stay.getStartedMillis() * 1000)
        .time("ended_at", ended == null ? null : ended * 1000);
  }

  /** A statement with a parameter for each of the {@link #values}. */
  String upsert() {
    return "INSERT INTO %1$s (%2$s) VALUES (%3$s) ON CONFLICT ON CONSTRAINT %1$s_pkey DO UPDATE SET %4$s"
        .formatted(
            table,
            String.join(", ", columns.keySet()),
            String.join(", ", Collections.nCopies(columns.size(), "?")),
            columns.keySet().stream()
                .map(name -> name + " = excluded." + name)
                .collect(Collectors.joining(", ")));
  }

  Collection<@Nullable Object> values() {
    return columns.values();
  }

  /** PostgreSQL's text cannot hold a zero character. */
  private TableRow text(String column, @Nullable String text) {
    columns.put(column, text == null ? null : text.replace('\0', ' '));
    return this;
  }

  private TableRow number(String column, double value) {
    columns.put(column, Double.isFinite(value) ? Float.valueOf((float) value) : null);
    return this;
  }

  private TableRow time(String column, @Nullable Long micros) {
    columns.put(
        column,
        micros == null
            ? null
            : Instant.EPOCH.plus(micros, ChronoUnit.MICROS).atOffset(ZoneOffset.UTC));
    return this;
  }
}
