package dev.isoline.lab.scoring;

import dev.isoline.records.Recording;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A recording with its reference annotations.
 *
 * @param patient the same for all records of one person, across data sets
 * @param path the WFDB name: the header's path without its ending
 * @param waves the beats whose waves are marked, ascending; other beats may lie between them
 * @param beats every beat, if the record has an {@code .atr} file
 */
public record AnnotatedRecord(
    String name,
    String patient,
    Path path,
    Recording recording,
    List<MarkedBeat> waves,
    Optional<BeatReference> beats) {

  /** The records that a file, a WFDB name or a folder stands for. */
  public static List<AnnotatedRecord> openAll(Path fileOrNameOrFolder) {
    return Recording.expand(fileOrNameOrFolder).stream().map(AnnotatedRecord::open).toList();
  }

  public static AnnotatedRecord open(Path file) {
    return of(Recording.open(file));
  }

  /** An opened recording, with the annotations that lie beside its file. */
  public static AnnotatedRecord of(Recording recording) {
    Path path = wfdbName(recording);
    double rateHz = recording.rateHz();
    return new AnnotatedRecord(
        recording.name(),
        patientOf(recording),
        path,
        recording,
        WaveReference.read(path, rateHz),
        BeatReference.exists(path)
            ? Optional.of(BeatReference.read(path, rateHz))
            : Optional.empty());
  }

  /** Who a recording is of. It goes by the file's name, since a command may rename a record. */
  public static String patientOf(Recording recording) {
    Path path = wfdbName(recording);
    return Patients.of(String.valueOf(path.getFileName()), WaveReference.isMarkedByLead(path));
  }

  private static Path wfdbName(Recording recording) {
    return recording.file().resolveSibling(Recording.nameOf(recording.file()));
  }

  /** The same record with another annotator's waves, such as {@code q2c} or {@code ii}. */
  public AnnotatedRecord markedBy(String annotator) {
    List<MarkedBeat> marked = WaveReference.read(path, recording.rateHz(), annotator);
    return new AnnotatedRecord(name, patient, path, recording, marked, beats);
  }

  /** The marks made on this lead alone, as LUDB has them; otherwise those for all leads. */
  public List<MarkedBeat> wavesOfLead(int lead) {
    return WaveReference.isMarkedByLead(path)
        ? markedBy(recording.leads().get(lead).toLowerCase(Locale.ROOT)).waves()
        : waves;
  }
}
