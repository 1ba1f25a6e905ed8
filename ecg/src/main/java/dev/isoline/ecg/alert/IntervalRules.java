package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert.Kind;
import dev.isoline.ecg.Alert.Sign;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.OpenAlerts.Context;
import dev.isoline.ecg.alert.OpenAlerts.Reading;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;

/**
 * The rules on measured intervals: the four QT alerts and {@code pr_long}. Within one window the
 * gravest is raised first, so that a receiver hears of an episode at its true gravity.
 */
final class IntervalRules {

  /** A warning sign counts for this long. */
  private static final long SIGN_MICROS = 120_000_000;

  /** With no sign for this long, {@code torsade_risk} clears, and the other QT alerts remain. */
  private static final long CALM_MICROS = 1_800_000_000;

  private final OpenAlerts alerts;
  private final SustainedRule high;
  private final SustainedRule rise;
  private final SustainedRule longPr;
  private final SustainedRule critical;

  /** On how far the QTc or its rise, whichever is further, is over its limit. */
  private final SustainedRule longQt;

  private final WarningSigns signs;

  IntervalRules(OpenAlerts alerts) {
    this.alerts = alerts;
    high = new SustainedRule();
    rise = new SustainedRule();
    longPr = new SustainedRule();
    critical = new SustainedRule();
    longQt = new SustainedRule();
    signs = new WarningSigns();
  }

  IntervalRules(StateReader in, OpenAlerts alerts) {
    this.alerts = alerts;
    high = new SustainedRule(in);
    rise = new SustainedRule(in);
    longPr = new SustainedRule(in);
    critical = in.version() == 1 ? new SustainedRule() : new SustainedRule(in);
    longQt = in.version() == 1 ? new SustainedRule() : new SustainedRule(in);
    signs = in.version() == 1 ? new WarningSigns() : new WarningSigns(in);
  }

  void save(StateWriter out) {
    List.of(high, rise, longPr, critical, longQt).forEach(rule -> rule.save(out));
    signs.save(out);
  }

  /** The baseline is another: what was seen of a rise no longer counts. */
  void forgetRise() {
    rise.forget();
    longQt.forget();
  }

  /** Judges a window that has its baseline. */
  void judge(Window window, Limits limits, Context context) {
    long micros = window.endMicros() - window.startMicros();
    long now = window.endMicros();
    long sustain = limits.sustainSeconds() * 1_000_000L;
    long brief = limits.criticalSeconds() * 1_000_000L;
    double qtc = window.judgedQtcMillis();
    QtcRise risen = QtcRise.of(window, window.baseline());
    double criticalLimit = Kind.QTC_CRITICAL.limit(limits);
    double excess = qtc - limits.qtcHighMillis();
    // A value whose ± reaches far under the ordinary limit is no evidence of a critical QTc.
    boolean unsure = qtc > criticalLimit && excess < window.qtSpreadMillis() / 2;
    double riseExcess = risen.millis() - limits.qtcRiseMillis();

    high.add(qtc, micros, limits.qtcHighMillis(), sustain);
    rise.add(risen.millis(), micros, limits.qtcRiseMillis(), sustain);
    longPr.add(window.prMillis(), micros, limits.prLongMillis(), sustain);
    critical.add(unsure ? Double.NaN : qtc, micros, criticalLimit, brief);
    double most = riseExcess > excess ? riseExcess : excess;
    // One minute is little evidence, so a value that is over by a fraction of its ± does not count.
    longQt.add(
        most > 0 && most < window.qtSpreadMillis() / 4 ? Double.NaN : most, micros, 0, brief);
    signs.add(window, isLong(limits));

    boolean wide = window.qtcMillis() - qtc >= OpenAlerts.NOTED_DISCOUNT_MILLIS;
    judgeTorsadeRisk(now, limits, wide, context);
    if (!Double.isNaN(qtc)) {
      apply(Kind.QTC_CRITICAL, critical, brief, now, limits, wide, context);
      if (alerts.isOpen(Kind.QTC_CRITICAL)) {
        // For receivers that know only this kind.
        var reading = new Reading(high.value(), limits.qtcHighMillis(), wide);
        alerts.raise(Kind.QTC_HIGH, now, reading, context);
      }
      apply(Kind.QTC_HIGH, high, sustain, now, limits, wide, context);
    }
    if (!Double.isNaN(risen.millis())) {
      apply(Kind.QTC_RISE, rise, sustain, now, limits, risen.discounted(), context);
    }
    if (!Double.isNaN(window.prMillis())) {
      apply(Kind.PR_LONG, longPr, sustain, now, limits, false, context);
    }
  }

  /** A ventricular run does not wait for its window. */
  void addRun(long fromMicros, long nowMicros, Limits limits, Context context) {
    signs.addRun(fromMicros);
    judgeTorsadeRisk(nowMicros, limits, false, context);
  }

  private boolean isLong(Limits limits) {
    return longQt.holds(limits.criticalSeconds() * 1_000_000L)
        || alerts.isOpen(Kind.QTC_HIGH)
        || alerts.isOpen(Kind.QTC_RISE);
  }

  private void judgeTorsadeRisk(long now, Limits limits, boolean wide, Context context) {
    Sign sign = signs.within(SIGN_MICROS);
    boolean isLong = isLong(limits);
    if (isLong && sign != null) {
      var reading = new Reading(high.value(), limits.qtcHighMillis(), wide, sign);
      alerts.raise(Kind.TORSADE_RISK, now, reading, context);
      alerts.updateIfWorse(Kind.TORSADE_RISK, now, reading, context);
    } else if (signs.within(CALM_MICROS) == null
        || (!isLong && longQt.hasEnded(limits.criticalSeconds() * 1_000_000L))) {
      alerts.clear(Kind.TORSADE_RISK, now, high.value(), context);
    } else {
      var reading = new Reading(high.value(), limits.qtcHighMillis(), wide);
      alerts.updateIfWorse(Kind.TORSADE_RISK, now, reading, context);
    }
  }

  private void apply(
      Kind kind,
      SustainedRule rule,
      long sustainMicros,
      long now,
      Limits limits,
      boolean wide,
      Context context) {
    var reading = new Reading(rule.value(), kind.limit(limits), wide);
    if (rule.holds(sustainMicros) && reading.value() > reading.limit()) {
      alerts.raise(kind, now, reading, context);
    } else if (rule.hasEnded(sustainMicros)) {
      alerts.clear(kind, now, reading.value(), context);
    }
    alerts.updateIfWorse(kind, now, reading, context);
  }
}
