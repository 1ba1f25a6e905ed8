package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.WideQrs;
import dev.isoline.records.BadInputException;
import picocli.CommandLine.Option;

/** The flags for the QTc formula and the alert limits. */
final class LimitOptions {
  private static final String DEFAULT = ". Default: ${DEFAULT-VALUE}.";

  @Option(
      names = "--formula",
      paramLabel = "NAME",
      description = "fridericia (the default), bazett, framingham or hodges.")
  private QtcFormula formula = Limits.DEFAULT.formula();

  @Option(
      names = "--wide-qrs",
      paramLabel = "NAME",
      description = "How a wide QRS is allowed for: excess_width (the default) or bogossian.")
  private WideQrs wideQrs = Limits.DEFAULT.wideQrs();

  @Option(names = "--qtc-high", paramLabel = "MS", description = "The QTc limit" + DEFAULT)
  private double qtcHighMillis = Limits.DEFAULT.qtcHighMillis();

  @Option(
      names = "--qtc-critical",
      paramLabel = "MS",
      description = "The critical QTc limit" + DEFAULT)
  private double qtcCriticalMillis = Limits.DEFAULT.qtcCriticalMillis();

  @Option(
      names = "--qtc-rise",
      paramLabel = "MS",
      description = "The limit for a rise of QTc over the baseline" + DEFAULT)
  private double qtcRiseMillis = Limits.DEFAULT.qtcRiseMillis();

  @Option(names = "--pr-long", paramLabel = "MS", description = "The PR limit" + DEFAULT)
  private double prLongMillis = Limits.DEFAULT.prLongMillis();

  @Option(
      names = "--sustain",
      paramLabel = "SECONDS",
      description = "How long QTc or PR must be over its limit" + DEFAULT)
  private int sustainSeconds = Limits.DEFAULT.sustainSeconds();

  @Option(
      names = "--critical-sustain",
      paramLabel = "SECONDS",
      description = "The same for qtc_critical and torsade_risk" + DEFAULT)
  private int criticalSeconds = Limits.DEFAULT.criticalSeconds();

  @Option(
      names = "--cannot-analyze",
      paramLabel = "SECONDS",
      description = "The time in a third of which there must be a QT" + DEFAULT)
  private int cannotAnalyzeSeconds = Limits.DEFAULT.cannotAnalyzeSeconds();

  @Option(
      names = "--no-beats",
      paramLabel = "SECONDS",
      description = "How long there may be signal but no QRS" + DEFAULT)
  private int noBeatsSeconds = Limits.DEFAULT.noBeatsSeconds();

  @Option(
      names = "--ventricular-rhythm",
      paramLabel = "SECONDS",
      description = "How long a ventricular rhythm may last" + DEFAULT)
  private int ventricularSeconds = Limits.DEFAULT.ventricularSeconds();

  @Option(
      names = "--lead-off",
      paramLabel = "SECONDS",
      description = "How long every lead may be flat or missing" + DEFAULT)
  private int leadOffSeconds = Limits.DEFAULT.leadOffSeconds();

  Limits limits() {
    try {
      return new Limits(
          formula,
          qtcHighMillis,
          qtcRiseMillis,
          prLongMillis,
          sustainSeconds,
          cannotAnalyzeSeconds,
          noBeatsSeconds,
          Limits.DEFAULT.noDataSeconds(),
          qtcCriticalMillis,
          criticalSeconds,
          ventricularSeconds,
          leadOffSeconds,
          wideQrs);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }
}
