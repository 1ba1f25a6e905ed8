package dev.isoline.ecg.chain;

import dev.isoline.ecg.alert.AlertStage;
import dev.isoline.ecg.beat.DelineateStage;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.internal.order.BackfillStage;
import dev.isoline.ecg.internal.order.OrderStage;
import dev.isoline.ecg.internal.window.WindowStage;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.track.TrackStage;
import dev.isoline.ecg.wander.WanderStage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The stages of the signal chain, in the order in which the signal passes them, each with the
 * version of its stored state. Raise that number when the stage writes anything else. Its reading
 * constructor is the place for the migration: it asks {@link StateReader#version()}.
 */
public enum StageKind {
  ORDER(2),
  BASELINE(1),
  QRS(2),
  DELINEATE(2),
  TRACK(1),
  WINDOW(2),
  BACKFILL(2),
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
      case BACKFILL -> new BackfillStage(backfill -> stagesFor(backfill, models));
      case ALERT -> new AlertStage(models);
    };
  }

  public byte[] save(Stage stage) {
    StateWriter out = new StateWriter().writeInt(version);
    if (stage instanceof BackfillStage backfill) {
      List<StageKind> kinds = List.of(values()).subList(0, backfill.stages().size());
      out.writeStrings(kinds.stream().map(StageKind::name).toList());
      kinds.forEach(kind -> out.writeBytes(kind.save(backfill.stages().get(kind.ordinal()))));
    }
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
      case BACKFILL ->
          new BackfillStage(
              in.readStrings().stream()
                  .map(name -> valueOf(name).restore(in.readBytes(), models))
                  .toList(),
              in,
              backfill -> stagesFor(backfill, models));
      case ALERT -> new AlertStage(in, models);
    };
  }

  /** The stages before this one: copies of those that know the patient, and the others new. */
  private List<Stage> stagesFor(Message.Backfill backfill, Models models) {
    List<Stage> stages = new ArrayList<>();
    for (StageKind kind : List.of(values()).subList(0, ordinal())) {
      Stage stage = kind.create(models);
      Consumer<StateWriter> live = backfill.states().get(stage.getClass());
      if (live != null) {
        StateWriter out = new StateWriter().writeInt(kind.version);
        live.accept(out);
        stage = kind.restore(out.toBytes(), models);
      }
      stages.add(stage);
    }
    return stages;
  }
}
