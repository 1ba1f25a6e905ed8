package dev.isoline.lab.scoring;

import dev.isoline.ecg.Marks;
import java.util.List;
import java.util.Locale;

/** The marks of a beat, in the order of {@link Marks#toArray()}. */
public enum Point {
  P_ON,
  P_PEAK,
  P_OFF,
  QRS_ON,
  QRS_OFF,
  T_PEAK,
  T_OFF;

  public static final List<Point> ALL = List.of(values());

  /** The name in tables and JSON, such as {@code qrs_on}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Milliseconds from the R mark; NaN if not found. */
  public double of(Marks marks) {
    return switch (this) {
      case P_ON -> marks.pOn();
      case P_PEAK -> marks.pPeak();
      case P_OFF -> marks.pOff();
      case QRS_ON -> marks.qrsOn();
      case QRS_OFF -> marks.qrsOff();
      case T_PEAK -> marks.tPeak();
      case T_OFF -> marks.tOff();
    };
  }
}
