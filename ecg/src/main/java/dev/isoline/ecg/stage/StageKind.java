package dev.isoline.ecg.stage;

import dev.isoline.ecg.alert.AlertStage;
import dev.isoline.ecg.beat.DelineateStage;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.internal.order.OrderStage;
import dev.isoline.ecg.internal.window.WindowStage;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.wander.WanderStage;

/** The stages of the signal chain, in the order in which the signal passes them. */
public enum StageKind {
  ORDER,
  BASELINE,
  QRS,
  DELINEATE,
  WINDOW,
  ALERT;

  private static final int STATE_FORMAT = 1;

  public Stage create(Models models) {
    return switch (this) {
      case ORDER -> new OrderStage();
      case BASELINE -> new WanderStage();
      case QRS -> new QrsStage(models);
      case DELINEATE -> new DelineateStage(models);
      case WINDOW -> new WindowStage();
      case ALERT -> new AlertStage(models);
    };
  }

  public byte[] save(Stage stage) {
    StateWriter out = new StateWriter().writeInt(STATE_FORMAT);
    stage.save(out);
    return out.toBytes();
  }

  public Stage restore(byte[] state, Models models) {
    StateReader in = new StateReader(state);
    in.readVersion("the state of stage " + this, STATE_FORMAT);
    return switch (this) {
      case ORDER -> new OrderStage(in);
      case BASELINE -> new WanderStage(in);
      case QRS -> new QrsStage(in, models);
      case DELINEATE -> new DelineateStage(in, models);
      case WINDOW -> new WindowStage(in);
      case ALERT -> new AlertStage(in, models);
    };
  }
}
