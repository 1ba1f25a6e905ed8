package dev.isoline.lab.report;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.BeatReference.Stretch;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.lab.scoring.WindowError;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ResultFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * How records are measured for scoring.
 *
 * @param modelsFor the models to use on a recording
 * @param bestLead measure each lead alone, and let each mark take the nearest answer
 * @param aroundMarks measure only near the wave marks, which leaves detection unscored
 * @param skipSeconds the start of a record, in which detection is not scored
 * @param out where to write the result files; {@code lead-N} below it with {@code bestLead}
 */
public record Protocol(
    ParameterSet parameters,
    Function<Recording, Models> modelsFor,
    Optional<AddedNoise> noise,
    boolean bestLead,
    boolean aroundMarks,
    double skipSeconds,
    Optional<Path> out) {

  /** Time for the detector to learn and for a whole window to pass, on either side of a mark. */
  private static final double MARGIN_MILLIS = 20_000;

  public RecordResult measure(AnnotatedRecord record) {
    Iterable<Chunk> whole = noise.isPresent() ? noise.get().addTo(record) : record.recording();
    Iterable<Chunk> chunks =
        aroundMarks ? MarkedBeat.chunksNear(record.waves(), MARGIN_MILLIS, whole) : whole;
    List<List<MarkedBeat>> answers = new ArrayList<>();
    List<Window> windows = List.of();
    if (bestLead) {
      for (int i = 0; i < record.recording().leads().size(); i++) {
        int lead = i;
        Optional<Path> folder = out.map(root -> root.resolve("lead-" + lead));
        answers.add(MarkedBeat.among(events(record, chunks, chunk -> only(lead, chunk), folder)));
      }
    } else {
      List<Event> events = events(record, chunks, UnaryOperator.identity(), out);
      answers.add(MarkedBeat.among(events));
      windows = events.stream().filter(Window.class::isInstance).map(Window.class::cast).toList();
    }
    double[] found = answers.get(0).stream().mapToDouble(MarkedBeat::rMillis).toArray();
    var scored = new Stretch(skipSeconds * 1000, Double.POSITIVE_INFINITY);
    var errors = RecordErrors.bestOf(record.waves(), answers);
    return new RecordResult(
        record.name(),
        errors,
        WindowError.of(record.waves(), windows),
        record.beats().filter(beats -> !aroundMarks).map(beats -> beats.score(found, scored)),
        TypicalBeat.of(errors, chunks));
  }

  private List<Event> events(
      AnnotatedRecord record,
      Iterable<Chunk> chunks,
      UnaryOperator<Chunk> leads,
      Optional<Path> folder) {
    Optional<ResultFiles> files = folder.map(path -> new ResultFiles(path, record.name(), 0));
    try {
      List<Event> events = new ArrayList<>();
      Chain chain =
          Chain.ofEvents(
              modelsFor.apply(record.recording()),
              event -> {
                files.ifPresent(sink -> sink.accept(event));
                events.add(event);
              });
      chunks.forEach(chunk -> chain.accept(new Message.Samples(leads.apply(chunk)), parameters));
      chain.accept(new Message.Flush(), parameters);
      files.ifPresent(ResultFiles::close);
      return events;
    } finally {
      files.ifPresent(ResultFiles::discard);
    }
  }

  private static Chunk only(int lead, Chunk chunk) {
    return new Chunk(
        chunk.startMicros(),
        chunk.rateHz(),
        List.of(chunk.leads().get(lead)),
        new double[] {chunk.microvoltsPerCount()[lead]},
        new int[][] {chunk.counts()[lead]});
  }
}
