package dev.isoline.lab.auto;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The recordings that the network learns from: two sets that cardiologists marked, two of resting
 * ECGs with all leads, and long recordings of one or two leads.
 */
record Corpus(
    List<List<MarkedShape>> qtdb,
    List<List<MarkedShape>> ludb,
    List<UnmarkedRecord> chapman,
    List<UnmarkedRecord> ptbxl,
    List<UnmarkedRecord> bedside) {

  /** Chapman's names for atrial fibrillation and flutter. */
  private static final Set<String> WITHOUT_P = Set.of("AFIB", "AF");

  static Corpus read(TrainingData data) {
    return new Corpus(
        marked(data.records("qtdb")),
        marked(data.records("ludb")),
        withCartReports(data.records("chapman"), data.folder("chapman").resolve("marks.csv")),
        unmarked(data.records("ptbxl").stream()),
        unmarked(Stream.of("icu", "mitdb").flatMap(name -> data.records(name).stream())));
  }

  private static List<List<MarkedShape>> marked(List<AnnotatedRecord> records) {
    return records.stream()
        .filter(record -> !record.waves().isEmpty())
        .map(
            record ->
                MarkedShape.of(record).stream()
                    .flatMap(shape -> Collections.nCopies(shape.beats().size(), shape).stream())
                    .toList())
        .toList();
  }

  private static List<UnmarkedRecord> unmarked(Stream<AnnotatedRecord> records) {
    return records.map(record -> UnmarkedRecord.of(record.recording(), Double.NaN, false)).toList();
  }

  /** PhysioNet's copy comes without the cart's reports, and then the teacher labels alone. */
  private static List<UnmarkedRecord> withCartReports(List<AnnotatedRecord> records, Path file) {
    if (!Files.exists(file)) {
      return unmarked(records.stream());
    }
    Map<String, NamedCsvRecord> reports = new HashMap<>();
    try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(file)) {
      rows.forEach(row -> reports.put(row.getField("record"), row));
    } catch (IOException e) {
      throw new BadInputException(file, e);
    }
    return records.stream()
        .map(
            record -> {
              NamedCsvRecord report = reports.get(record.name());
              if (report == null) {
                throw new BadInputException(file, "has no row for " + record.name());
              }
              return UnmarkedRecord.of(
                  record.recording(),
                  Double.parseDouble(report.getField("qt_ms")),
                  WITHOUT_P.contains(report.getField("rhythm")));
            })
        .toList();
  }
}
