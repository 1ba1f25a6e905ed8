package dev.isoline.lab.tuning;

import dev.isoline.ecg.Parameter;
import dev.isoline.lab.scoring.Point;
import java.util.List;

/** Parameters that evolve together, and the marks on which they are judged. */
public record GeneGroup(String name, List<Parameter> genes, List<Point> points) {

  public static final List<Point> P_AND_QRS =
      List.of(Point.P_ON, Point.P_PEAK, Point.P_OFF, Point.QRS_ON, Point.QRS_OFF);
  public static final List<Point> T = List.of(Point.T_PEAK, Point.T_OFF);
}
