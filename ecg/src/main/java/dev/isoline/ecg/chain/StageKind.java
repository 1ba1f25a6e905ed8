package dev.isoline.ecg.chain;

import dev.isoline.ecg.alert.AlertStage;
import dev.isoline.ecg.beat.DelineateStage;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.internal.order.OrderStage;
import dev.isoline.ecg.internal.window.WindowStage;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.track.TrackStage;
import dev.isoline.ecg.wander.WanderStage;

/**
 * The stages of the signal chain, in the order in which the signal passes them, each with the
 * version of its stored state. Raise that number when the stage writes anything else. Its reading
 * constructor is the place for the migration: it asks {@link StateReader#version()}.
 */
public enum StageKind {
  ORDER(1),
  BASELINE(1),
  QRS(2),
  DELINEATE(1),
  TRACK(1),
  WINDOW(2),
  ALERT(2);

  private final int version;

  StageKind(int version) {
    this.version = version;
  }

  /** Whether its state is about the patient and not the signal, and so goes along in a transfer. */
  public boolean followsPatient() {
    return this == TRACK || this == ALERT;
  }

  public Stage create(Models models) {
    return switch (this) {
      case ORDER -> new OrderStage();
      case BASELINE -> new WanderStage();
      case QRS -> new QrsStage(models);
      case DELINEATE -> new DelineateStage(models);
      case TRACK -> new TrackStage(models);
      case WINDOW -> new WindowStage();
      case ALERT -> new AlertStage(models);
    };
  }

  public byte[] save(Stage stage) {
    StateWriter out = new StateWriter().writeInt(version);
    stage.save(out);
    return out.toBytes();
  }

  public Stage restore(byte[] state, Models models) {
    StateReader in = new StateReader(state);
    in.readVersion("the state of stage " + this, version);
    return switch (this) {
      case ORDER -> new OrderStage(in);
      case BASELINE -> new WanderStage(in);
      case QRS -> new QrsStage(in, models);
      case DELINEATE -> new DelineateStage(in, models);
      case TRACK -> new TrackStage(in, models);
      case WINDOW -> new WindowStage(in);
      case ALERT -> new AlertStage(in, models);
    };
  }
}
