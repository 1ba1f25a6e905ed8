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
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies a bed's limits to its windows, pauses and silences. Only outputs leave this stage. */
public final class AlertStage implements Stage {

  private static final long MICROS_PER_SECOND = 1_000_000;
  private static final long NEVER = Long.MIN_VALUE;

  private final BaselineLearner learner;
  private final OpenAlerts alerts;
  private final SustainedRule high;
  private final SustainedRule rise;
  private final SustainedRule longPr;
  private Limits limits = Limits.DEFAULT;
  private @Nullable Window latest;
  private long withoutQtMicros;

  /** How far the bed's own clock has come. */
  private long nowMicros = NEVER;

  public AlertStage(Models models) {
    learner = new BaselineLearner(models);
    alerts = new OpenAlerts();
    high = new SustainedRule();
    rise = new SustainedRule();
    longPr = new SustainedRule();
  }

  public AlertStage(StateReader in, Models models) {
    learner = new BaselineLearner(in, models);
    alerts = new OpenAlerts(in);
    high = new SustainedRule(in);
    rise = new SustainedRule(in);
    longPr = new SustainedRule(in);
    limits = StoredValues.readLimits(in);
    latest = StoredValues.readOptional(in, StoredValues::readWindow);
    withoutQtMicros = in.readLong();
    nowMicros = in.readLong();
  }

  @Override
  public void save(StateWriter out) {
    learner.save(out);
    alerts.save(out);
    List.of(high, rise, longPr).forEach(rule -> rule.save(out));
    StoredValues.writeLimits(limits, out);
    StoredValues.writeOptional(out, latest, StoredValues::writeWindow);
    out.writeLong(withoutQtMicros).writeLong(nowMicros);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.Measured measured && measured.event() instanceof Window window) {
      learner.add(window, parameters);
      latest = window;
      nowMicros = window.endMicros();
      next.accept(new Message.Measured(window.withBaseline(learner.baseline())));
      judge(window, context(parameters, next));
    } else if (message instanceof Message.Output) {
      next.accept(message);
    } else if (message instanceof Message.Pause pause) {
      judge(pause, context(parameters, next));
    } else if (message instanceof Message.RunStart start) {
      resume(start.originMicros(), context(parameters, next));
    } else if (message instanceof Message.Silence silence) {
      raiseIfNoData(silence.millis() * 1000, context(parameters, next));
    } else {
      obey(message, parameters, context(parameters, next));
    }
  }

  private Context context(ParameterSet parameters, Consumer<Message> next) {
    Window evidence = latest == null ? null : latest.withBaseline(learner.baseline());
    return new Context(evidence, parameters.version(), next);
  }

  private void obey(Message command, ParameterSet parameters, Context context) {
    if (command instanceof Message.SetLimits set) {
      limits = set.limits();
    } else if (command instanceof Message.Adopt adopt) {
      limits = adopt.limits();
      learner.restart(adopt.baseline(), limits.formula());
      rise.forget();
    } else if (command instanceof Message.Moved moved) {
      // The new monitor's stages know of no pause, so they would never report its end.
      alerts.clear(Kind.NO_BEATS, nowMicros, Double.NaN, context);
      nowMicros = moved.micros();
    } else if (command instanceof Message.ResetBaseline) {
      learner.restart(null, limits.formula());
      rise.forget();
      alerts.clear(Kind.QTC_RISE, nowMicros, Double.NaN, context);
    } else if (command instanceof Message.Acknowledge acknowledge) {
      alerts.acknowledge(acknowledge, nowMicros, context);
    } else if (command instanceof Message.Discharge) {
      alerts.clearAll(nowMicros, context);
      learner.follow(parameters, limits.formula());
      context.next().accept(new Message.Departed(limits, learner.baseline()));
    }
  }

  private void judge(Window window, Context context) {
    long micros = window.endMicros() - window.startMicros();
    boolean wide = !Double.isNaN(window.wideQrsQtcMillis());
    double qtc = wide ? window.wideQrsQtcMillis() : window.qtcMillis();
    apply(Kind.QTC_HIGH, high, new Reading(qtc, limits.qtcHighMillis(), wide), micros, context);
    apply(Kind.QTC_RISE, rise, riseOf(window), micros, context);
    apply(
        Kind.PR_LONG,
        longPr,
        new Reading(window.prMillis(), limits.prLongMillis(), false),
        micros,
        context);

    withoutQtMicros = window.status() == Window.Status.OK ? 0 : withoutQtMicros + micros;
    if (withoutQtMicros == 0) {
      alerts.clear(Kind.CANNOT_ANALYZE, nowMicros, 0, context);
    } else if (withoutQtMicros >= limits.cannotAnalyzeSeconds() * MICROS_PER_SECOND) {
      alerts.raise(
          Kind.CANNOT_ANALYZE,
          nowMicros,
          absence(withoutQtMicros, limits.cannotAnalyzeSeconds()),
          context);
    }
  }

  private Reading riseOf(Window window) {
    QtcRise now = QtcRise.of(window, learner.baseline());
    return new Reading(now.millis(), limits.qtcRiseMillis(), now.discounted());
  }

  private void apply(Kind kind, SustainedRule rule, Reading now, long micros, Context context) {
    long sustainMicros = limits.sustainSeconds() * MICROS_PER_SECOND;
    SustainedRule.Verdict verdict = rule.judge(now.value(), micros, now.limit(), sustainMicros);
    Reading judged = new Reading(rule.value(), now.limit(), now.wideQrs());
    if (verdict == SustainedRule.Verdict.OVER) {
      alerts.raise(kind, nowMicros, judged, context);
      alerts.updateIfWorse(kind, nowMicros, judged, context);
    } else if (verdict == SustainedRule.Verdict.UNDER) {
      alerts.clear(kind, nowMicros, judged.value(), context);
    }
  }

  private void judge(Message.Pause pause, Context context) {
    long micros = pause.toMicros() - pause.fromMicros();
    long limitMicros = limits.noBeatsSeconds() * MICROS_PER_SECOND;
    if (micros >= limitMicros) {
      alerts.raise(
          Kind.NO_BEATS,
          pause.fromMicros() + limitMicros,
          absence(micros, limits.noBeatsSeconds()),
          context);
    }
    if (pause.over()) {
      alerts.clear(Kind.NO_BEATS, pause.toMicros(), micros / 1000.0, context);
    }
  }

  /** A gap in a recording is reported as the silence that it would have been live. */
  private void resume(long originMicros, Context context) {
    long gapMicros = nowMicros == NEVER ? 0 : Math.max(0, originMicros - nowMicros);
    raiseIfNoData(gapMicros, context);
    alerts.clear(Kind.NO_DATA, originMicros, gapMicros / 1000.0, context);
    List.of(high, rise, longPr).forEach(rule -> rule.skip(gapMicros));
    nowMicros = originMicros;
  }

  private void raiseIfNoData(long silentMicros, Context context) {
    long limitMicros = limits.noDataSeconds() * MICROS_PER_SECOND;
    if (nowMicros != NEVER && silentMicros >= limitMicros) {
      alerts.raise(
          Kind.NO_DATA,
          nowMicros + limitMicros,
          absence(silentMicros, limits.noDataSeconds()),
          context);
    }
  }

  private static Reading absence(long micros, int limitSeconds) {
    return new Reading(micros / 1000.0, limitSeconds * 1000.0, false);
  }
}
