package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.lab.report.Evaluation;
import dev.isoline.lab.report.Protocol;
import dev.isoline.lab.report.RecordResult;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.BeatReference;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Scores an engine and a parameter set against annotated records, a record on each core. */
@Command(
    name = "evaluate",
    description = "Score an engine and its parameters against records with reference annotations.")
public final class EvaluateCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordOptions records = new RecordOptions();
  @Mixin private FoldOptions engine = new FoldOptions();

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the scores as JSON.")
  private @Nullable Path json;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a report with plots.")
  private @Nullable Path html;

  @Option(names = "--out", paramLabel = "DIR", description = "Also write the files of analyze.")
  private @Nullable Path out;

  @Option(
      names = "--annotator",
      paramLabel = "ENDING",
      description =
          "Whose wave marks to use, such as q2c or ii. Default: q1c, or the leads' median.")
  private @Nullable String annotator;

  @Option(
      names = "--best-lead",
      description = "The papers' rule: measure each lead alone and score the nearest answer.")
  private boolean bestLead;

  @Option(
      names = "--around-marks",
      description = "Measure only within 20 s of a wave mark. Quicker; detection is not scored.")
  private boolean aroundMarks;

  @Option(
      names = "--skip",
      paramLabel = "SECONDS",
      description = "The start of a record in which detection is not scored. Default: 300.")
  private double skipSeconds = BeatReference.LEARNING_SECONDS;

  @ArgGroup(exclusive = false)
  private @Nullable NoiseOptions noise;

  @Override
  public Integer call() throws IOException {
    if (!(skipSeconds >= 0)) {
      throw new BadInputException("--skip " + skipSeconds + " is not 0 seconds or more");
    }
    ParameterSet parameters = engine.parameters();
    var protocol =
        new Protocol(
            parameters,
            engine.modelsFor(),
            Optional.ofNullable(noise).map(NoiseOptions::open),
            bestLead,
            aroundMarks,
            skipSeconds,
            Optional.ofNullable(out));
    prepareOutputs();
    OpenedRecords opened = records.open(spec.commandLine().getErr());
    List<RecordResult> results =
        opened.recordings().parallelStream()
            .flatMap(recording -> measure(recording, protocol, opened))
            .toList();
    if (results.isEmpty()) {
      if (opened.exitCode() != 0) {
        return opened.exitCode();
      }
      throw new BadInputException("no record has " + wanted());
    }
    var evaluation = new Evaluation(conditions(parameters, results.size()), results);
    spec.commandLine().getOut().print(evaluation.toTable());
    spec.commandLine().getOut().flush();
    if (json != null) {
      Files.writeString(json, evaluation.toJson());
    }
    if (html != null) {
      Files.writeString(html, evaluation.toHtml());
    }
    return opened.exitCode();
  }

  /** A path that cannot be written is refused now, not after the records are measured. */
  private void prepareOutputs() {
    OutputPaths.prepareFolder(out);
    OutputPaths.prepareFile(json);
    OutputPaths.prepareFile(html);
  }

  private Stream<RecordResult> measure(
      Recording recording, Protocol protocol, OpenedRecords opened) {
    try {
      AnnotatedRecord record = AnnotatedRecord.of(recording);
      record = annotator == null ? record : record.markedBy(annotator);
      boolean onlyWaves = aroundMarks || annotator != null;
      if (record.waves().isEmpty() && (onlyWaves || record.beats().isEmpty())) {
        return Stream.empty();
      }
      return Stream.of(protocol.measure(record));
    } catch (BadInputException e) {
      opened.report(e);
      return Stream.empty();
    }
  }

  private String wanted() {
    if (annotator != null) {
      return "wave marks in a ." + annotator + " file";
    }
    String waves = "wave marks (.q1c, or a file for each of the twelve leads)";
    return aroundMarks ? waves : "beats (.atr) or " + waves;
  }

  private List<String> conditions(ParameterSet parameters, int count) {
    List<String> conditions = new ArrayList<>();
    conditions.add("Engine " + parameters.text(Catalogue.ENGINE));
    ParameterSet shipped = ParameterSet.defaults();
    long changed =
        ParameterSet.declared().stream()
            .filter(p -> !p.equals(Catalogue.ENGINE) && parameters.get(p) != shipped.get(p))
            .count();
    if (changed > 0) {
      conditions.add(changed + " of the shipped parameters changed");
    }
    conditions.add(count + (count == 1 ? " annotated record" : " annotated records"));
    conditions.add(engine.describeFolds());
    if (annotator != null) {
      conditions.add("marks of ." + annotator);
    }
    if (noise != null) {
      conditions.add(noise.describe());
    }
    if (bestLead) {
      conditions.add("best lead for each mark, as in the papers");
    }
    if (aroundMarks) {
      conditions.add("measured around the marks only");
    }
    return conditions;
  }
}
