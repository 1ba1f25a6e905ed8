package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.StopSignal;
import dev.isoline.ops.internal.bench.BenchResults;
import dev.isoline.ops.internal.bench.Load;
import dev.isoline.ops.internal.bench.RealtimeBench;
import dev.isoline.ops.internal.bench.Rig;
import dev.isoline.ops.internal.bench.ThroughputBench;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.settings.StreamsSettings;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code isoline bench}. */
@Command(
    name = "bench",
    description = "Measure the pipeline, with a throw-away broker in a process of its own.")
public final class BenchCommand {

  private static final int MAX_BEDS = 100_000;
  private static final int MAX_SECONDS = 86_400;

  /** One for each partition of the embedded stack, so that one works while the other commits. */
  private static final int FLAT_OUT_THREADS = 2;

  /** The flags of both benchmarks. */
  static final class Common {
    @Option(names = "--json", description = "Print the figures as one JSON object.")
    private boolean json;

    @Option(
        names = "--jvm",
        paramLabel = "OPTION",
        description = "An option for the topology's JVM, which has -Xmx1g. May be repeated.")
    private List<String> jvmOptions = new ArrayList<>();

    @Mixin private SettingOptions settings = new SettingOptions();
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Command(description = "Chunks a second flat out, beside a topology that only passes them on.")
  void throughput(
      @Option(
              names = "--beds",
              paramLabel = "N",
              defaultValue = "500",
              description = "Default: 500.")
          int beds,
      @Option(
              names = "--seconds",
              paramLabel = "S",
              defaultValue = "900",
              description = "Seconds of ECG a bed. Default: 900.")
          int seconds,
      @Mixin Common common) {
    check("--seconds", seconds, 1, MAX_SECONDS);
    run(
        common,
        beds,
        FLAT_OUT_THREADS,
        rig -> new ThroughputBench(rig, Load.best(), beds, seconds).run());
  }

  @Command(description = "Latency, lag, CPU and heap with beds that send in real time.")
  void realtime(
      @Option(
              names = "--beds",
              paramLabel = "N",
              defaultValue = "2000",
              description = "Default: 2000.")
          int beds,
      @Option(
              names = "--seconds",
              paramLabel = "S",
              defaultValue = "600",
              description = "How long to measure. Default: 600.")
          int seconds,
      @Option(
              names = "--warm-up",
              paramLabel = "S",
              defaultValue = "60",
              description = "Seconds before that, in which the beds join. Default: 60.")
          int warmUp,
      @Mixin Common common) {
    check("--seconds", seconds, 1, MAX_SECONDS);
    check("--warm-up", warmUp, 0, MAX_SECONDS);
    run(common, beds, 1, rig -> new RealtimeBench(rig, Load.best(), beds, seconds, warmUp).run());
  }

  private void run(Common common, int beds, int threads, Function<Rig, BenchResults> benchmark) {
    check("--beds", beds, 1, MAX_BEDS);
    Settings settings =
        common
            .settings
            .settings()
            .withDefaults(
                Map.of(
                    StreamsSettings.MAX_BEDS.key(),
                    Integer.toString(beds),
                    StreamsSettings.THREADS.key(),
                    Integer.toString(threads)));
    try (var stop = new StopSignal();
        var rig = new Rig(settings, common.jvmOptions, stop, this::say)) {
      BenchResults figures = benchmark.apply(rig);
      spec.commandLine().getOut().println(common.json ? figures.json() : figures.table());
    }
  }

  private void say(String step) {
    PrintWriter err = spec.commandLine().getErr();
    err.println(step + "...");
    err.flush();
  }

  private void check(String flag, int value, int lowest, int highest) {
    if (value < lowest || value > highest) {
      throw new ParameterException(
          spec.commandLine(), flag + " " + value + " is outside " + lowest + " to " + highest);
    }
  }
}
