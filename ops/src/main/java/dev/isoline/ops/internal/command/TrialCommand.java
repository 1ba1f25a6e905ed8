package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.lab.trial.AlertTrial;
import dev.isoline.lab.trial.CorrectionTrial;
import dev.isoline.lab.trial.Noise;
import dev.isoline.lab.trial.NoiseTrial;
import dev.isoline.lab.trial.SpreadTrial;
import dev.isoline.lab.trial.SteadyTrial;
import dev.isoline.lab.trial.StretchTrial;
import dev.isoline.lab.trial.Subject;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Trials of the whole signal chain on marked records. */
@Command(
    name = "trial",
    description = "Try an engine under noise, on stretched QT, and on its alerts.")
public final class TrialCommand {

  @Spec private CommandSpec spec = CommandSpec.create();

  /** What every trial takes. */
  static final class Subjects {
    @Mixin private RecordOptions records = new RecordOptions();
    @Mixin private FoldOptions engine = new FoldOptions();
  }

  private interface Trial {
    List<String> run(List<Subject> subjects);
  }

  @Command(name = "noise", description = "QT under each nstdb noise at 6 dB, against the clean QT.")
  int noise(@Mixin Subjects options) {
    return run(options, subjects -> NoiseTrial.run(subjects, noises()));
  }

  @Command(name = "stretch", description = "Measured QT against ST-T stretched by 40 to 200 ms.")
  int stretch(@Mixin Subjects options) {
    return run(options, StretchTrial::run);
  }

  @Command(name = "spread", description = "How often the cardiologist's value is inside the ±.")
  int spread(@Mixin Subjects options) {
    return run(options, SpreadTrial::run);
  }

  @Command(name = "steady", description = "Steps and span of the QTc; the records need no marks.")
  int steady(@Mixin Subjects options) {
    return run(options, false, SteadyTrial::run);
  }

  @Command(name = "correction", description = "QT of the ten worst records after one correction.")
  int correction(@Mixin Subjects options) {
    return run(options, CorrectionTrial::run);
  }

  @Command(
      name = "alerts",
      description = "QT alerts on steady records: clean, noisy and stretched.")
  int alerts(@Mixin Subjects options) {
    return run(options, subjects -> AlertTrial.run(subjects, noises()));
  }

  private static List<Noise> noises() {
    return Noise.allOf(TrainingData.reference().folder("nstdb"));
  }

  private int run(Subjects options, Trial trial) {
    return run(options, true, trial);
  }

  private int run(Subjects options, boolean needsMarks, Trial trial) {
    ParameterSet parameters = options.engine.parameters();
    Function<Recording, Models> models = options.engine.modelsFor();
    OpenedRecords opened = options.records.open(spec.commandLine().getErr());
    List<Subject> subjects =
        opened.recordings().stream()
            .map(AnnotatedRecord::of)
            .filter(record -> !needsMarks || !record.waves().isEmpty())
            .map(record -> new Subject(record, parameters, models.apply(record.recording())))
            .toList();
    if (needsMarks && subjects.isEmpty()) {
      throw new BadInputException(
          "no record has wave marks (.q1c, or a file for each of the twelve leads)");
    }
    trial.run(subjects).forEach(spec.commandLine().getOut()::println);
    return opened.exitCode();
  }
}
