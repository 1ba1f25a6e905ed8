package dev.isoline.ecg.internal.window;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.function.Consumer;

/** Corrects QT for the heart rate of the last minute, and turns each survey into a window. */
public final class WindowStage implements Stage {

  /** Bogossian's share of a wide QRS that does not belong to repolarisation. */
  private static final double WIDE_QRS_SHARE = 0.485;

  private static final double WIDE_QRS_MILLIS = 120;

  private Limits limits = Limits.DEFAULT;
  private SmoothedRr rr = new SmoothedRr();

  public WindowStage() {}

  public WindowStage(StateReader in) {
    limits = StoredValues.readLimits(in);
    rr = new SmoothedRr(in);
  }

  @Override
  public void save(StateWriter out) {
    StoredValues.writeLimits(limits, out);
    rr.save(out);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.Measured measured && measured.event() instanceof Beat beat) {
      rr.add(beat);
      next.accept(new Message.Measured(corrected(beat)));
    } else if (message instanceof Message.Tracked tracked) {
      rr.follow(tracked.survey().rhythm().kind());
      next.accept(new Message.Measured(summary(tracked, parameters)));
    } else if (message instanceof Message.Backfill backfill) {
      next.accept(backfill.with(WindowStage.class, this::save));
    } else {
      if (message instanceof Message.RunStart) {
        rr = new SmoothedRr();
      } else if (message instanceof Message.SetLimits set) {
        limits = set.limits();
      } else if (message instanceof Message.Adopt adopt) {
        limits = adopt.limits();
      }
      next.accept(message);
    }
  }

  private Beat corrected(Beat beat) {
    return new Beat(
        beat.rMicros(),
        beat.marks(),
        beat.rrMillis(),
        qtc(beat.marks().qtMillis()),
        beat.kind(),
        beat.quality(),
        beat.engine(),
        beat.parameterVersion());
  }

  private Window summary(Message.Tracked tracked, ParameterSet parameters) {
    Message.Survey survey = tracked.survey();
    AveragedBeat averaged = survey.averaged();
    Marks marks = averaged == null ? Marks.NONE : averaged.marks();
    boolean ok = survey.status() == Window.Status.OK;
    double qtMillis = ok ? marks.qtMillis() : Double.NaN;
    boolean wide = marks.qrsMillis() >= WIDE_QRS_MILLIS;
    return Window.builder(survey.startMicros(), survey.endMicros(), survey.status())
        .set(Quantity.HEART_RATE, 60_000 / survey.meanRrMillis())
        .set(Quantity.RR, survey.beats() > 0 ? rr.millis() : Double.NaN)
        .set(Quantity.PR, marks.prMillis())
        .set(Quantity.QRS, marks.qrsMillis())
        .set(Quantity.QT, qtMillis)
        .set(Quantity.QTC, qtc(qtMillis))
        .set(
            Quantity.WIDE_QRS_QTC,
            wide ? qtc(qtMillis - WIDE_QRS_SHARE * marks.qrsMillis()) : Double.NaN)
        .set(
            Quantity.PR_SPREAD,
            Double.isNaN(marks.prMillis()) ? Double.NaN : survey.prSpreadMillis())
        .set(Quantity.QT_SPREAD, ok ? survey.qtSpreadMillis() : Double.NaN)
        .beats(survey.beats())
        .rhythm(survey.rhythm())
        .averaged(averaged)
        .tracking(tracked.tracking())
        .limits(limits)
        .madeBy(parameters.text(Catalogue.ENGINE), parameters.version())
        .build();
  }

  private double qtc(double qtMillis) {
    return limits.formula().correct(qtMillis, rr.millis());
  }
}
