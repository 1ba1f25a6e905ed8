package dev.isoline.records.chain;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The whole chain on one lead of MIT-BIH 100 in one-second chunks, beside one biquad filter. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
public class ChainSpeed {

  private double[] samples;
  private List<Chunk> chunks;

  @State(Scope.Benchmark)
  public static class Engine {
    @Param({"wavelet", "auto", "hmm", "cnn"})
    public String name;
  }

  @Setup
  public void read() {
    Path folder =
        ReferenceData.find("mitdb")
            .orElseThrow(() -> new IllegalStateException("mitdb is missing"));
    Signal signal = Signal.of(Recording.open(folder.resolve("100")).withLeads(0));
    samples = signal.microvolts()[0];
    chunks = signal.chunks((int) signal.rateHz());
  }

  /** A second-order low-pass filter in direct form I. */
  @Benchmark
  public double yardstick() {
    double x1 = 0;
    double x2 = 0;
    double y1 = 0;
    double y2 = 0;
    double sum = 0;
    for (double x : samples) {
      double y = 0.0675 * x + 0.1349 * x1 + 0.0675 * x2 + 1.143 * y1 - 0.4128 * y2;
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = y;
      sum += y;
    }
    return sum;
  }

  @Benchmark
  public void chain(Engine engine, Blackhole sink) {
    Monitor monitor =
        new Monitor(ParameterSet.defaults().with(Map.of("engine", engine.name)), sink::consume);
    chunks.forEach(monitor::accept);
    monitor.flush();
  }

  public static void main(String[] args) throws RunnerException {
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .include(ChainSpeed.class.getName())
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run();
    double yardstick =
        results.stream()
            .filter(result -> result.getParams().getParam("name") == null)
            .mapToDouble(result -> result.getPrimaryResult().getScore())
            .sum();
    System.out.printf("yardstick %.2f ms a record%n", yardstick * 1000);
    for (RunResult result : results) {
      String engine = result.getParams().getParam("name");
      if (engine != null) {
        System.out.printf(
            "%-8s %6.1f yardsticks%n", engine, result.getPrimaryResult().getScore() / yardstick);
      }
    }
  }
}
