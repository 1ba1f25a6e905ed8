package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert.Kind;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.OpenAlerts.Context;
import dev.isoline.ecg.alert.OpenAlerts.Reading;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies a bed's limits to its windows, pauses and silences. Only outputs leave this stage. */
public final class AlertStage implements Stage {

  private static final long MICROS_PER_SECOND = 1_000_000;

  /** This long with a QT in every window ends {@code cannot_analyze}. */
  private static final long RECOVERED_MICROS = 120_000_000;

  private static final long NEVER = Long.MIN_VALUE;

  private final BaselineLearner learner;
  private final OpenAlerts alerts;
  private final IntervalRules intervals;
  private final VentricularRule ventricular;
  private final PauseRule pauses;
  private final TimeShare withoutQt;
  private Limits limits = Limits.DEFAULT;
  private @Nullable Window latest;

  /** How far the bed's own clock has come. */
  private long nowMicros = NEVER;

  public AlertStage(Models models) {
    learner = new BaselineLearner();
    alerts = new OpenAlerts();
    intervals = new IntervalRules(alerts);
    ventricular = new VentricularRule(alerts);
    pauses = new PauseRule(alerts);
    withoutQt = new TimeShare();
  }

  public AlertStage(StateReader in, Models models) {
    learner = new BaselineLearner(in);
    alerts = new OpenAlerts(in);
    intervals = new IntervalRules(in, alerts);
    limits = StoredValues.readLimits(in);
    latest = StoredValues.readOptional(in, StoredValues::readWindow);
    if (in.version() == 1 && latest != null) {
      learner.resumeAfter(latest);
    }
    withoutQt = in.version() == 1 ? TimeShare.of(in.readLong()) : new TimeShare(in);
    nowMicros = in.readLong();
    ventricular = in.version() == 1 ? new VentricularRule(alerts) : new VentricularRule(in, alerts);
    pauses = in.version() == 1 ? new PauseRule(alerts) : new PauseRule(in, alerts);
  }

  @Override
  public void save(StateWriter out) {
    learner.save(out);
    alerts.save(out);
    intervals.save(out);
    StoredValues.writeLimits(limits, out);
    StoredValues.writeOptional(out, latest, StoredValues::writeWindow);
    withoutQt.save(out);
    ventricular.save(out.writeLong(nowMicros));
    pauses.save(out);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (SignalRules.concern(message)) {
      SignalRules.judge(message, nowMicros, limits, alerts, context(parameters, next));
    }
    if (message instanceof Message.Measured measured && measured.event() instanceof Window window) {
      learner.add(window, parameters);
      latest = window;
      nowMicros = window.endMicros();
      Window whole = window.withBaseline(learner.baseline());
      next.accept(new Message.Measured(whole));
      judge(whole, context(parameters, next));
    } else if (message instanceof Message.Output) {
      next.accept(message);
    } else if (message instanceof Message.Pause pause) {
      pauses.judge(pause, limits, context(parameters, next));
    } else if (message instanceof Message.LeadsOff off) {
      judge(off, context(parameters, next));
    } else if (message instanceof Message.Ventricular run) {
      ventricular.add(run, limits, context(parameters, next));
      intervals.addRun(run.fromMicros(), run.toMicros(), limits, context(parameters, next));
    } else if (message instanceof Message.RunStart start) {
      resume(start.originMicros(), context(parameters, next));
    } else if (message instanceof Message.Silence silence) {
      raiseIfNoData(silence.millis() * 1000, context(parameters, next));
    } else {
      obey(message, context(parameters, next));
    }
  }

  private Context context(ParameterSet parameters, Consumer<Message> next) {
    Window evidence = latest == null ? null : latest.withBaseline(learner.baseline());
    return new Context(evidence, parameters.version(), next);
  }

  private void obey(Message command, Context context) {
    if (command instanceof Message.SetLimits set) {
      limits = set.limits();
    } else if (command instanceof Message.Adopt adopt) {
      limits = adopt.limits();
      learner.restart(adopt.baseline(), limits.formula());
      intervals.forgetRise();
    } else if (command instanceof Message.Moved moved) {
      // The new monitor's stages know nothing of these, so they would never report their end.
      alerts.clear(Kind.NO_BEATS, nowMicros, Double.NaN, context);
      alerts.clear(Kind.LEAD_OFF, nowMicros, Double.NaN, context);
      nowMicros = moved.micros();
    } else if (command instanceof Message.ResetBaseline) {
      learner.restart(null, limits.formula());
      intervals.forgetRise();
      alerts.clear(Kind.QTC_RISE, nowMicros, Double.NaN, context);
    } else if (command instanceof Message.SetBaseline given) {
      learner.set(given.qtcMillis());
    } else if (command instanceof Message.Acknowledge acknowledge) {
      alerts.acknowledge(acknowledge, nowMicros, context);
    } else if (command instanceof Message.Discharge) {
      alerts.clearAll(nowMicros, context);
      learner.follow(limits.formula());
      context.next().accept(new Message.Departed(limits, learner.baseline()));
    }
  }

  private void judge(Window window, Context context) {
    intervals.judge(window, limits, context);
    ventricular.judge(window, context);
    pauses.judge(window, context);
    // Time that another alert already explains is not held against the measurement.
    if (Stream.of(Kind.LEAD_OFF, Kind.NO_BEATS, Kind.VENTRICULAR_RHYTHM)
        .noneMatch(alerts::isOpen)) {
      judgeCoverage(window, context);
    }
  }

  /** Raises with a QT in under a third of the time, and clears with one in over half of it. */
  private void judgeCoverage(Window window, Context context) {
    long span = limits.cannotAnalyzeSeconds() * MICROS_PER_SECOND;
    boolean missing = window.status() != Window.Status.OK;
    withoutQt.add(missing, window.endMicros() - window.startMicros(), span);
    long micros = withoutQt.micros();
    if (missing && withoutQt.totalMicros() >= span && 3 * micros > 2 * span) {
      alerts.raise(
          Kind.CANNOT_ANALYZE,
          nowMicros,
          Reading.lasting(micros, Kind.CANNOT_ANALYZE, limits),
          context);
    } else if (!missing
        && alerts.isOpen(Kind.CANNOT_ANALYZE)
        && (2 * micros < span || withoutQt.sinceMicros() >= RECOVERED_MICROS)) {
      alerts.clear(Kind.CANNOT_ANALYZE, nowMicros, 0, context);
      withoutQt.forget();
    }
  }

  private void judge(Message.LeadsOff off, Context context) {
    long micros = off.toMicros() - off.fromMicros();
    long limitMicros = limits.leadOffSeconds() * MICROS_PER_SECOND;
    if (off.over()) {
      alerts.clear(Kind.LEAD_OFF, off.toMicros(), Double.NaN, context);
    } else if (micros >= limitMicros) {
      alerts.raise(
          Kind.LEAD_OFF,
          off.fromMicros() + limitMicros,
          Reading.lasting(micros, Kind.LEAD_OFF, limits),
          context);
    }
  }

  /** A gap in a recording is reported as the silence that it would have been live. */
  private void resume(long originMicros, Context context) {
    long gapMicros = nowMicros == NEVER ? 0 : Math.max(0, originMicros - nowMicros);
    raiseIfNoData(gapMicros, context);
    alerts.clear(Kind.NO_DATA, originMicros, gapMicros / 1000.0, context);
    nowMicros = originMicros;
  }

  private void raiseIfNoData(long silentMicros, Context context) {
    long limitMicros = limits.noDataSeconds() * MICROS_PER_SECOND;
    if (nowMicros != NEVER && silentMicros >= limitMicros) {
      alerts.raise(
          Kind.NO_DATA,
          nowMicros + limitMicros,
          Reading.lasting(silentMicros, Kind.NO_DATA, limits),
          context);
    }
  }
}
