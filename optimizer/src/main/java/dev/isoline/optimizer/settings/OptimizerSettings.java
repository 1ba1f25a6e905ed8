package dev.isoline.optimizer.settings;

import dev.isoline.lab.evolution.Breeding;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The service's settings, checked. */
public record OptimizerSettings(
    ReferenceSource reference,
    Duration interval,
    Duration settling,
    Duration shadow,
    boolean approval,
    Breeding breeding,
    int threads,
    Path directory) {

  public static final Setting INTERVAL =
      new Setting("optimizer.interval", "24h", "Time from one tuning run to the next.");
  public static final Setting SETTLING =
      new Setting(
          "optimizer.settling",
          "10m",
          "A correction brings the next run forward to this long after it.");
  public static final Setting SHADOW =
      new Setting(
          "optimizer.shadow", "15m", "How much of the live beds' past a tuned model is tried on.");
  public static final Setting APPROVAL =
      new Setting(
          "optimizer.approval",
          "false",
          "Whether a person must approve a new default set before it is published.");
  public static final Setting INDIVIDUALS =
      new Setting("optimizer.individuals", "60", "Size of the population.");
  public static final Setting GENERATIONS =
      new Setting(
          "optimizer.generations",
          "80",
          "Generations in each stage of a run; a model is trained for twice as many steps.");
  public static final Setting THREADS =
      new Setting("optimizer.threads", "1", "Threads that tuning may use.");
  public static final Setting DIRECTORY =
      new Setting(
          "optimizer.state.dir",
          "",
          "Folder from which a killed run resumes, one for each instance. Default: `isoline-optimizer` in the temporary folder.");

  public static final List<Setting> ALL =
      List.of(
          ReferenceSource.SETTING,
          INTERVAL,
          SETTLING,
          SHADOW,
          APPROVAL,
          INDIVIDUALS,
          GENERATIONS,
          THREADS,
          DIRECTORY);

  private static final int MAX_THREADS = 256;

  /** A short run on simulated patients, which changes nothing until a person approves. */
  public static Map<String, String> forDemo(Path directory) {
    return Map.of(
        DIRECTORY.key(),
        directory.toString(),
        ReferenceSource.SETTING.key(),
        "simulated",
        APPROVAL.key(),
        "true",
        INDIVIDUALS.key(),
        "30",
        GENERATIONS.key(),
        "30");
  }

  public static OptimizerSettings of(Settings settings) {
    return new OptimizerSettings(
        ReferenceSource.of(settings),
        settings.duration(INTERVAL),
        settings.duration(SETTLING),
        settings.duration(SHADOW),
        settings.flag(APPROVAL),
        Breeding.refining(
            settings.integer(INDIVIDUALS, Breeding.MIN_INDIVIDUALS, Breeding.MAX_INDIVIDUALS),
            settings.integer(GENERATIONS, 1, Breeding.MAX_GENERATIONS)),
        settings.integer(THREADS, 1, MAX_THREADS),
        settings
            .optional(DIRECTORY)
            .map(Path::of)
            .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir"), "isoline-optimizer")));
  }
}
