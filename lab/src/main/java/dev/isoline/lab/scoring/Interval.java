package dev.isoline.lab.scoring;

import dev.isoline.ecg.Marks;
import java.util.List;
import java.util.Locale;

/** The times between two marks that a clinician reads. */
public enum Interval {
  PR(Point.P_ON, Point.QRS_ON),
  QRS(Point.QRS_ON, Point.QRS_OFF),
  QT(Point.QRS_ON, Point.T_OFF);

  public static final List<Interval> ALL = List.of(values());

  private final Point start;
  private final Point end;

  Interval(Point start, Point end) {
    this.start = start;
    this.end = end;
  }

  public Point start() {
    return start;
  }

  public Point end() {
    return end;
  }

  /** The name in tables and JSON, such as {@code qt}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The length in milliseconds; NaN if a mark is missing. */
  public double of(Marks marks) {
    return end.of(marks) - start.of(marks);
  }
}
