package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.lab.plot.Drawing;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.RocPoint;
import dev.isoline.lab.tuning.Trials;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline tune roc}. */
@Command(name = "roc", description = "Show the ROC curve of the wavelet engine's P threshold.")
final class TuneRocCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private MarkedRecords records = new MarkedRecords();
  @Mixin private WaveletStudy study = new WaveletStudy();

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the curve as SVG.")
  private @Nullable Path plot;

  @Override
  public Integer call() {
    OutputPaths.prepareFile(plot);
    ParameterSet set = study.parameters();
    MarkedRecords.Opened opened = records.open(spec.commandLine().getErr());
    List<RocPoint> curve =
        RocPoint.curve(
            opened.samples(Objective.DUMONT, set).stream().map(Trials::transformed).toList(), set);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "%9s%13s%13s%14s%8s%n", "threshold", "sensitivity", "specificity", "predictivity", "Perr");
    for (RocPoint point : curve) {
      out.printf(
          Locale.ROOT,
          "%9.2f%13.3f%13.3f%14.3f%8.3f%n",
          point.threshold(),
          point.sensitivity(),
          point.specificity(),
          point.predictivity(),
          point.error());
    }
    RocPoint best = Collections.min(curve, Comparator.comparingDouble(RocPoint::error));
    out.printf(
        Locale.ROOT,
        "Perr is least at %.2f; the set has %s.%n",
        best.threshold(),
        set.text(WaveletParameters.P_PRESENCE));
    var drawing = new Drawing("P wave detection", new Drawing.Range(0, 1), new Drawing.Range(0, 1));
    drawing.xAxis("1 - specificity");
    drawing.yAxis("sensitivity of P wave detection");
    drawing.curve(
        "reference",
        curve.stream().mapToDouble(point -> 1 - point.specificity()).toArray(),
        curve.stream().mapToDouble(RocPoint::sensitivity).toArray());
    EvolutionOptions.write(plot, Drawing.file(List.of(drawing)));
    return opened.all().exitCode();
  }
}
