package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.ops.internal.analyze.ReportData;
import dev.isoline.ops.internal.analyze.ReportPages;
import dev.isoline.ops.internal.analyze.SummaryRow;
import dev.isoline.ops.internal.analyze.Tally;
import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.Recording;
import dev.isoline.records.files.AnnotationFile;
import dev.isoline.records.files.ResultFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
        "Measure records and write a summary and their beats, trend and alerts. Needs no broker.")
public final class AnalyzeCommand implements Callable<Integer> {

  private static final Duration QUIET = Duration.ofSeconds(30);

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where summary.csv and RECORD.beats.csv, .trend.csv and .alerts.csv go.")
  private Path out = Path.of("");

  @Mixin private RecordOptions records = new RecordOptions();
  @Mixin private FoldOptions engine = new FoldOptions();

  @Option(
      names = "--annotations",
      description = "Also write the marks as a WFDB annotation file, RECORD.iso.")
  private boolean annotations;

  @Option(names = "--recursive", description = "Also search the folders inside a folder.")
  private boolean recursive;

  @Option(
      names = "--report",
      description = "Also write RECORD.html with the trend, beats and strips, and index.html.")
  private boolean report;

  @Mixin private LimitOptions limitFlags = new LimitOptions();

  /** What is the same for every record. */
  private record Setup(
      ReadOptions reading,
      ParameterSet parameters,
      Function<Recording, Models> models,
      Limits limits) {}

  /** What is kept of a record once it is measured, so that memory does not grow with its length. */
  private record Done(
      SummaryRow row, String line, List<String> notes, Optional<BadInputException> fault) {}

  @Override
  public Integer call() throws InterruptedException, IOException {
    var setup =
        new Setup(
            records.readOptions(), engine.parameters(), engine.modelsFor(), limitFlags.limits());
    FoundFiles found =
        FoundFiles.of(records.paths(), recursive, report ? Set.of(ReportPages.INDEX) : Set.of());
    found.passedOver().keySet().removeIf(this::isOwnOutput);
    OutputPaths.prepareFolder(out);
    var messages = new OpenedRecords(found, spec.commandLine().getErr());
    List<SummaryRow> rows = analyzeAll(found.names(), setup, messages);
    found.refused().forEach((path, why) -> rows.add(unmeasured(Recording.nameOf(path), path, why)));
    found
        .passedOver()
        .forEach(
            (file, why) ->
                rows.add(SummaryRow.unmeasured(Recording.nameOf(file), file, "passed_over", why)));
    Path summary = SummaryRow.fileIn(out);
    SummaryRow.write(summary, rows);
    if (!summary.endsWith("summary.csv")) {
      messages.printNotes(
          summary.toString(), List.of("holds the summary, as summary.csv is another table"));
    }
    if (report) {
      ReportPages.writeIndex(out, rows, setup.limits);
    }
    return messages.exitCode();
  }

  private List<SummaryRow> analyzeAll(Map<Path, String> names, Setup setup, OpenedRecords messages)
      throws InterruptedException {
    List<SummaryRow> rows = new ArrayList<>();
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try (var progress = new FileProgress("analyze", spec.commandLine().getErr(), QUIET)) {
      List<Future<Done>> work = new ArrayList<>();
      names.forEach(
          (file, name) ->
              work.add(
                  cores.submit(
                      () -> analyze(Recording.open(file, setup.reading).named(name), setup))));
      for (Map.Entry<Path, String> record : names.entrySet()) {
        if (names.size() > 1) {
          progress.reached(rows.size(), names.size());
        }
        try {
          Done done = work.get(rows.size()).get();
          progress.interrupt(() -> print(record.getValue(), done, messages));
          rows.add(done.row);
        } catch (ExecutionException e) {
          RuntimeException failure =
              e.getCause() instanceof BadInputException refusal
                  ? refusal
                  : new IllegalStateException(record.getKey() + ": " + ExitStatus.oneLine(e), e);
          progress.interrupt(() -> messages.report(failure));
          rows.add(unmeasured(record.getValue(), record.getKey(), failure));
        }
      }
      if (names.size() > 1) {
        progress.reached(names.size(), names.size());
      }
    } finally {
      cores.shutdownNow();
    }
    return rows;
  }

  private void print(String name, Done done, OpenedRecords messages) {
    messages.printNotes(name, done.notes);
    spec.commandLine().getOut().println(done.line);
    spec.commandLine().getOut().flush();
    done.fault.ifPresent(messages::report);
  }

  private Done analyze(Recording recording, Setup setup) throws IOException {
    var tally = new Tally();
    var pictures = new ReportData();
    write(recording, setup, report ? tally.andThen(pictures) : tally);
    SummaryRow row = SummaryRow.of(recording, tally, setup.limits.formula());
    if (report) {
      ReportPages.writeRecord(out, row, pictures.toJson(recording, tally, setup.limits));
    }
    return new Done(row, tally.describe(recording), recording.notes(), tally.fault(recording));
  }

  private void write(Recording recording, Setup setup, Consumer<Event> listener) {
    ResultFiles files = new ResultFiles(out, recording.name(), 0);
    AnnotationFile marks = null;
    try {
      Consumer<Event> sink = files.andThen(listener);
      if (annotations) {
        marks = new AnnotationFile(out, recording.name(), recording.rateHz());
        sink = sink.andThen(marks);
      }
      Chain chain = Chain.ofEvents(setup.models.apply(recording), sink);
      chain.accept(new Message.SetLimits(setup.limits), setup.parameters);
      for (Chunk chunk : recording) {
        chain.accept(new Message.Samples(chunk), setup.parameters);
      }
      chain.accept(new Message.Flush(), setup.parameters);
      files.close();
      if (marks != null) {
        marks.close();
      }
    } finally {
      files.discard();
      if (marks != null) {
        marks.discard();
      }
    }
  }

  /** The results of an earlier run, where they lie among the records. */
  private boolean isOwnOutput(Path file) {
    Path folder = FoundFiles.absolute(out);
    Path path = FoundFiles.absolute(file);
    return path.equals(folder)
        || (folder.equals(path.getParent()) && path.toString().matches("(?s).*\\.(html|iso)"));
  }

  private static SummaryRow unmeasured(String name, Path file, RuntimeException why) {
    return SummaryRow.unmeasured(
        name,
        file,
        why instanceof BadInputException ? "refused" : "failed",
        ExitStatus.oneLine(why));
  }
}
