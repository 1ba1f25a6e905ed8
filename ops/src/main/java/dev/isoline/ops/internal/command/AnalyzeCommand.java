package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.files.AnnotationFile;
import dev.isoline.records.files.ResultFiles;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures files with the stages that the topology runs, a record on each core. */
@Command(
    name = "analyze",
    description =
        "Measure records and write their beats, trend and alerts as CSV. Needs no broker.")
public final class AnalyzeCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where RECORD.beats.csv, RECORD.trend.csv and RECORD.alerts.csv go.")
  private Path out = Path.of("");

  @Mixin private RecordOptions records = new RecordOptions();
  @Mixin private FoldOptions engine = new FoldOptions();

  @Option(
      names = "--annotations",
      description = "Also write the marks as a WFDB annotation file, RECORD.iso.")
  private boolean annotations;

  @Override
  public Integer call() throws InterruptedException {
    ParameterSet parameters = engine.parameters();
    Function<Recording, Models> models = engine.modelsFor();
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new BadInputException(out, "is a file, not a folder to write to");
    }
    PrintWriter stdout = spec.commandLine().getOut();
    OpenedRecords opened = records.open(spec.commandLine().getErr());
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<Recording> recordings = opened.recordings();
      List<Future<Tally>> tallies = new ArrayList<>();
      recordings.forEach(
          one -> tallies.add(cores.submit(() -> analyze(one, parameters, models.apply(one)))));
      for (int i = 0; i < tallies.size(); i++) {
        Recording recording = recordings.get(i);
        try {
          Tally tally = tallies.get(i).get();
          opened.printNotes(recording);
          stdout.println(tally.describe(recording));
          stdout.flush();
        } catch (ExecutionException e) {
          opened.report(
              e.getCause() instanceof BadInputException refusal
                  ? refusal
                  : new IllegalStateException(recording.file() + ": " + ExitStatus.oneLine(e), e));
        }
      }
    } finally {
      cores.shutdownNow();
    }
    return opened.exitCode();
  }

  private Tally analyze(Recording recording, ParameterSet parameters, Models models) {
    Tally tally = new Tally();
    ResultFiles files = new ResultFiles(out, recording.name(), 0);
    AnnotationFile marks = null;
    try {
      Consumer<Event> sink = files.andThen(tally);
      if (annotations) {
        marks = new AnnotationFile(out, recording.name(), recording.rateHz());
        sink = sink.andThen(marks);
      }
      measure(recording, parameters, models, sink);
      files.close();
      if (marks != null) {
        marks.close();
      }
      return tally;
    } finally {
      files.discard();
      if (marks != null) {
        marks.discard();
      }
    }
  }

  private static void measure(
      Recording recording, ParameterSet parameters, Models models, Consumer<Event> sink) {
    Chain chain = Chain.ofEvents(models, sink);
    for (Chunk chunk : recording) {
      chain.accept(new Message.Samples(chunk), parameters);
    }
    chain.accept(new Message.Flush(), parameters);
  }
}
