package dev.isoline.lab.cnn;

import dev.isoline.ecg.cnn.CnnModel;
import dev.isoline.ecg.nn.Network;
import dev.isoline.lab.internal.nn.NetworkBuilder;
import dev.isoline.lab.scoring.Point;
import java.util.List;
import java.util.random.RandomGenerator;

/** The waves that each have a network. */
public enum CnnWave {
  R,
  P,
  T;

  private static final int TAPS = 7;

  /** The marks that the network gives, in order. The R network gives the R mark alone. */
  List<Point> points() {
    return switch (this) {
      case R -> List.of();
      case P -> List.of(Point.P_ON, Point.P_PEAK, Point.P_OFF, Point.QRS_ON);
      case T -> List.of(Point.QRS_OFF, Point.T_PEAK, Point.T_OFF);
    };
  }

  /** Which of the network's outputs is the wave's peak. */
  int peakOutput() {
    return this == R ? 0 : 1;
  }

  Network networkOf(CnnModel model) {
    return switch (this) {
      case R -> model.r();
      case P -> model.p();
      case T -> model.t();
    };
  }

  /** The thesis's Tables 4.2 and 4.3, with no layer of the P and T networks over a given width. */
  Network untrained(int maxChannels, RandomGenerator random) {
    var layers = new NetworkBuilder(1, random).relu(8, TAPS, 1).relu(16, TAPS, 1);
    if (this == R) {
      return layers.relu(32, TAPS, 1).linear(1, TAPS, 1).build();
    }
    return layers
        .relu(Math.min(32, maxChannels), TAPS, 2)
        .relu(Math.min(64, maxChannels), TAPS, 4)
        .relu(Math.min(128, maxChannels), TAPS, 8)
        .linear(points().size(), TAPS, 16)
        .build();
  }
}
