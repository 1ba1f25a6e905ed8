package dev.isoline.optimizer.settings;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Samples;
import dev.isoline.lab.tuning.SimulatedPatients;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where the service finds marked beats other than corrections.
 *
 * @param chosen false when it is only the QT Database that happens to be at hand
 */
public record ReferenceSource(List<Path> folders, boolean simulated, boolean chosen) {
  static final Setting SETTING =
      new Setting(
          "optimizer.reference",
          "auto",
          "Marked recordings to tune on beside the corrections: a list of folders, `auto` for the QT Database if it is at hand, `simulated` or `none`.");

  private static final Logger LOG = LoggerFactory.getLogger(ReferenceSource.class);
  private static final int SIMULATED_PATIENTS = 60;

  static ReferenceSource of(Settings settings) {
    return switch (settings.text(SETTING)) {
      case "auto" ->
          new ReferenceSource(ReferenceData.find("qtdb").stream().toList(), false, false);
      case "simulated" -> new ReferenceSource(List.of(), true, true);
      case "none" -> new ReferenceSource(List.of(), false, true);
      default -> {
        List<Path> folders = settings.list(SETTING).stream().map(Path::of).toList();
        if (!folders.stream().allMatch(Files::isDirectory)) {
          throw settings.refusal(SETTING, "auto, simulated, none, or folders that exist");
        }
        yield new ReferenceSource(folders, false, true);
      }
    };
  }

  /** Reads the beats. A record that cannot be read is logged and left out. */
  public List<Sample> read(ParameterSet set) {
    if (simulated) {
      return SimulatedPatients.samples(SIMULATED_PATIENTS, set);
    }
    List<Sample> samples = new ArrayList<>();
    for (Path folder : folders) {
      leniently(
          () -> Recording.expand(folder).forEach(file -> leniently(() -> add(file, set, samples))));
    }
    return samples;
  }

  private static void add(Path file, ParameterSet set, List<Sample> samples) {
    AnnotatedRecord record = AnnotatedRecord.open(file);
    if (!record.waves().isEmpty()) {
      samples.add(Samples.together(record, set));
    }
  }

  private static void leniently(Runnable reading) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("reading was stopped");
    }
    try {
      reading.run();
    } catch (BadInputException e) {
      LOG.warn("Left out of tuning: {}", e.getMessage());
    }
  }
}
