package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.patient.PatientGain;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.records.BadInputException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline tune patient}. */
@Command(
    name = "patient",
    description = "Learn each record from its first marked beats, and test the QT of the rest.")
final class TunePatientCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private MarkedRecords records = new MarkedRecords();
  @Mixin private WaveletStudy study = new WaveletStudy();

  @Option(
      names = "--beats",
      paramLabel = "N",
      description = "Beats taken as corrections. Default: 3.")
  private int beats = 3;

  @Override
  public Integer call() {
    if (beats < 1) {
      throw new BadInputException("--beats " + beats + " is less than 1");
    }
    ParameterSet set = study.parameters();
    MarkedRecords.Opened opened = records.open(spec.commandLine().getErr());
    List<PatientGain> gains =
        opened.samples(Objective.POOLED, set).parallelStream()
            .flatMap(sample -> PatientGain.of(sample, set, beats).stream())
            .toList();
    if (gains.isEmpty()) {
      throw new BadInputException("no record has a marked QT after its first " + beats + " beats");
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%-20s%24s%24s%n", "QT error in ms", "size of the median", "median of the sizes");
    out.printf("%-20s%12s%12s%12s%12s%n", "", "before", "after", "before", "after");
    gains.forEach(gain -> print(gain.record(), List.of(gain), out));
    print("mean of " + gains.size(), gains, out);
    return opened.all().exitCode();
  }

  private static void print(String name, List<PatientGain> gains, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%-20s%12.1f%12.1f%12.1f%12.1f%n",
        name,
        mean(gains, gain -> gain.before().sizeOfMedianMillis()),
        mean(gains, gain -> gain.after().sizeOfMedianMillis()),
        mean(gains, gain -> gain.before().medianSizeMillis()),
        mean(gains, gain -> gain.after().medianSizeMillis()));
  }

  private static double mean(List<PatientGain> gains, ToDoubleFunction<PatientGain> figure) {
    return Statistics.mean(gains.stream().mapToDouble(figure).toArray());
  }
}
