package dev.isoline.ops.internal.command;

import dev.isoline.lab.report.AddedNoise;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.Signal;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;

/** The two flags that add recorded noise; one needs the other. */
final class NoiseOptions {

  private static final List<String> NSTDB_RECORDS = List.of("bw", "em", "ma");
  private static final int MAX_DB = 60;

  @Option(
      names = "--noise",
      required = true,
      paramLabel = "NOISE",
      description = "Add the second half of a noise record: bw, em or ma of nstdb, or a path.")
  private String name = "";

  @Option(
      names = "--snr",
      required = true,
      paramLabel = "DB",
      description = "QRS peak-to-peak squared over 8, against the noise's variance in 1 s pieces.")
  private double snrDb;

  /** Training and tuning take their noise from the first half. */
  AddedNoise open() {
    if (!(Math.abs(snrDb) <= MAX_DB)) {
      throw new BadInputException("--snr " + snrDb + " is outside -" + MAX_DB + " to " + MAX_DB);
    }
    Path path =
        NSTDB_RECORDS.contains(name)
            ? TrainingData.reference().folder("nstdb").resolve(name)
            : Path.of(name);
    Signal noise = Signal.of(Recording.open(path));
    return new AddedNoise(new NoiseMix(noise.slice(noise.length() / 2, noise.length())), snrDb);
  }

  String describe() {
    return "noise " + name + " at " + Texts.plain(snrDb) + " dB";
  }
}
