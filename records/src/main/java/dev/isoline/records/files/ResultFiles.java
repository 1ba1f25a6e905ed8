package dev.isoline.records.files;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Writes a record's beats, trend and alerts as three CSV files, which appear on closing. Times are
 * milliseconds from an origin; moving the origin and the events together changes no byte.
 */
public final class ResultFiles implements Consumer<Event>, AutoCloseable {

  private static final String BEAT_COLUMNS =
      "r_ms,p_on_ms,p_peak_ms,p_off_ms,qrs_on_ms,qrs_off_ms,t_peak_ms,t_off_ms,"
          + "rr_ms,pr_ms,qrs_ms,qt_ms,qtc_ms,kind,quality,engine\n";
  private static final List<Quantity> QUANTITIES = List.of(Quantity.values());

  /** The released columns keep their places, so later quantities follow the other columns. */
  private static final int RELEASED = QUANTITIES.indexOf(Quantity.RR) + 1;

  private static final List<Quantity> FIRST = QUANTITIES.subList(0, RELEASED);
  private static final List<Quantity> LATER = QUANTITIES.subList(RELEASED, QUANTITIES.size());
  private static final String TREND_COLUMNS =
      "start_ms,end_ms,status"
          + columns(FIRST)
          + ",beats,engine,rhythm,leads,leads_changed"
          + columns(LATER)
          + "\n";
  private static final String ALERT_COLUMNS =
      "time_ms,kind,state,value,limit,raised_ms,wide_qrs,sign\n";

  private final long originMicros;
  private final PendingFile beats;
  private final PendingFile trend;
  private final PendingFile alerts;
  private final StringBuilder row = new StringBuilder();

  /** Makes the folder if need be. */
  public ResultFiles(Path folder, String record, long originMicros) {
    this.originMicros = originMicros;
    this.beats = new PendingFile(folder.resolve(record + ".beats.csv"));
    this.trend = new PendingFile(folder.resolve(record + ".trend.csv"));
    this.alerts = new PendingFile(folder.resolve(record + ".alerts.csv"));
    beats.write(BEAT_COLUMNS);
    trend.write(TREND_COLUMNS);
    alerts.write(ALERT_COLUMNS);
  }

  @Override
  public void accept(Event event) {
    if (event instanceof Beat beat) {
      write(beat);
    } else if (event instanceof Window window) {
      write(window);
    } else if (event instanceof Alert alert && alert.state() != Alert.State.ACKNOWLEDGED) {
      write(alert);
    }
  }

  /** Drops what was written; earlier files of the same names stay. */
  public void discard() {
    beats.discard();
    trend.discard();
    alerts.discard();
  }

  @Override
  public void close() {
    try {
      beats.finish();
      trend.finish();
      alerts.finish();
    } finally {
      discard();
    }
  }

  private void write(Beat beat) {
    double rMillis = millis(beat.rMicros());
    Marks marks = beat.marks();
    tenths(rMillis);
    for (double mark : marks.toArray()) {
      tenths(rMillis + mark);
    }
    tenths(beat.rrMillis(), marks.prMillis(), marks.qrsMillis(), marks.qtMillis());
    tenths(beat.qtcMillis());
    word(beat.kind().name());
    number(beat.quality(), 100);
    word(beat.engine());
    endRow(beats);
  }

  private void write(Window window) {
    tenths(millis(window.startMicros()), millis(window.endMicros()));
    word(window.statusName());
    FIRST.forEach(quantity -> tenths(window.value(quantity)));
    tenths(window.beats());
    word(window.engine());
    word(window.rhythm().name());
    text(String.join("+", window.leads()));
    word(Boolean.toString(window.tracking().leadsChanged()));
    LATER.forEach(quantity -> tenths(window.value(quantity)));
    endRow(trend);
  }

  private void write(Alert alert) {
    tenths(millis(alert.timeMicros()));
    word(alert.kindName());
    word(alert.state().name());
    tenths(alert.value(), alert.limit(), millis(alert.raisedMicros()));
    word(Boolean.toString(alert.wideQrs()));
    word(alert.sign() == null ? "" : alert.sign().name());
    endRow(alerts);
  }

  private static String columns(List<Quantity> quantities) {
    return quantities.stream()
        .map(quantity -> "," + quantity.column())
        .collect(Collectors.joining());
  }

  private double millis(long micros) {
    return (double) (micros - originMicros) / 1000;
  }

  private void tenths(double... values) {
    for (double value : values) {
      number(value, 10);
    }
  }

  /** Written by hand because a formatter would take longer than measuring the beat. */
  private void number(double value, int steps) {
    if (Double.isFinite(value)) {
      long rounded = Math.round(value * steps);
      long size = Math.abs(rounded);
      row.append(rounded < 0 ? "-" : "").append(size / steps);
      if (size % steps != 0) {
        row.append('.');
        for (int place = steps / 10; place > 0; place /= 10) {
          row.append(size / place % 10);
        }
      }
    }
    row.append(',');
  }

  /** A file names its own leads, so a name must neither split a row nor run as a formula. */
  private void text(String text) {
    String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    boolean quoted = safe.chars().anyMatch(c -> ",\"\r\n".indexOf(c) >= 0);
    row.append(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe).append(',');
  }

  private void word(String name) {
    row.append(name.toLowerCase(Locale.ROOT)).append(',');
  }

  private void endRow(PendingFile file) {
    row.setCharAt(row.length() - 1, '\n');
    file.write(row);
    row.setLength(0);
  }
}
