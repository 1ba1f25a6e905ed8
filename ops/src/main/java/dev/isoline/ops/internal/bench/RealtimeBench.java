package dev.isoline.ops.internal.bench;

import dev.isoline.producers.replay.Progress;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Plays beds in real time, each at its own moment of the second. They join one by one during the
 * first half of the warm-up, so that their windows do not all close together.
 */
public final class RealtimeBench {

  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int WINDOW_SECONDS = 15;
  private static final int GOAL_P99_MILLIS = 500;

  /** Not a whole second, so that the looks fall at every point of the commit interval. */
  private static final long LAG_PERIOD_MILLIS = 1013;

  /** The sender wakes this often. A chunk's wait for that counts as latency. */
  private static final Duration TICK = Duration.ofMillis(5);

  private static final double MEGABYTE = 1 << 20;

  private record Cpu(double workerMicros, double brokerMicros, double loadMicros) {}

  private final Rig rig;
  private final Cluster cluster;
  private final Load load;
  private final int beds;
  private final int seconds;
  private final int warmUpSeconds;
  private final List<Long> lags = new CopyOnWriteArrayList<>();
  private long startNanos;
  private long originMicros;

  public RealtimeBench(Rig rig, Load load, int beds, int seconds, int warmUpSeconds) {
    this.rig = rig;
    this.cluster = rig.cluster();
    this.load = load;
    this.beds = beds;
    this.seconds = seconds;
    this.warmUpSeconds = warmUpSeconds;
  }

  public BenchResults run() {
    try (Worker worker = rig.newWorker();
        var progress = new Progress(cluster, TopologyService.groupId(cluster));
        var sender = new SampleSender(cluster)) {
      worker.startTopology();
      long idleHeap = worker.heapBytes();
      var probe = new LatencyProbe(cluster, progress.ends(LatencyProbe.RESULTS));
      try {
        Cpu cpu = play(worker, progress, sender);
        drain(progress, probe);
        return figures(probe, cpu, idleHeap, worker.heapBytes());
      } finally {
        probe.finishAt(Map.of()).cancel(false);
      }
    }
  }

  /** Returns the CPU time that the measured seconds took. */
  private Cpu play(Worker worker, Progress progress, SampleSender sender) {
    rig.say("Warming up for " + warmUpSeconds + " s");
    startNanos = System.nanoTime();
    originMicros = System.currentTimeMillis() * 1000;
    send(sender, 0, warmUpSeconds);
    rig.say("Measuring " + beds + " beds for " + seconds + " s");
    Cpu before = cpu(worker);
    ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
    try {
      Future<?> watching =
          watcher.scheduleAtFixedRate(
              () -> lags.add(progress.lag()), 0, LAG_PERIOD_MILLIS, TimeUnit.MILLISECONDS);
      send(sender, warmUpSeconds, warmUpSeconds + seconds);
      if (watching.isDone()) {
        throw new IllegalStateException("the broker stopped answering");
      }
    } finally {
      watcher.shutdownNow();
    }
    Cpu after = cpu(worker);
    sender.flush();
    return new Cpu(
        after.workerMicros() - before.workerMicros(),
        after.brokerMicros() - before.brokerMicros(),
        after.loadMicros() - before.loadMicros());
  }

  private void send(SampleSender sender, int fromSecond, int toSecond) {
    // A whole number of windows, if there is room, spreads their ends evenly.
    int half = warmUpSeconds / 2;
    int joining = half < WINDOW_SECONDS ? Math.max(1, half) : half - half % WINDOW_SECONDS;
    for (int second = fromSecond; second < toSecond; second++) {
      for (int bed = 0; bed < beds; bed++) {
        if (second < bed % joining) {
          continue;
        }
        long dueNanos = startNanos + second * NANOS_PER_SECOND + bed * NANOS_PER_SECOND / beds;
        while (System.nanoTime() - dueNanos < 0) {
          rig.pause(TICK);
        }
        SampleChunk chunk = load.chunk(bed, second, originMicros);
        long endMicros = chunk.getStartMicros() + 1_000_000;
        sender.send(
            Load.bedId(bed),
            chunk,
            LatencyProbe.stamp(second >= warmUpSeconds, dueNanos, endMicros));
      }
      rig.pause(Duration.ZERO);
    }
  }

  /** Results that are late count too, however late. */
  private void drain(Progress progress, LatencyProbe probe) {
    progress.awaitProcessed(
        time -> {
          rig.pause(time);
          return false;
        });
    CompletableFuture<Void> read = probe.finishAt(progress.ends(LatencyProbe.RESULTS));
    while (!read.isDone()) {
      rig.pause(TICK);
    }
    read.join();
  }

  private Cpu cpu(Worker worker) {
    return new Cpu(
        Rig.cpuMicros(worker.process().toHandle()),
        rig.brokerCpuMicros(),
        Rig.cpuMicros(ProcessHandle.current()));
  }

  private BenchResults figures(LatencyProbe probe, Cpu cpu, long idleHeap, long heap) {
    int fifth = Math.max(1, lags.size() / 5);
    double firstLag = mean(lags.subList(0, fifth));
    double lastLag = mean(lags.subList(lags.size() - fifth, lags.size()));
    boolean rejects = rig.topicBytes(cluster.name(Topic.REJECTED)::equals) > 0;
    int p99 = probe.latency.quantileMillis(0.99);
    // A tenth of a second of input is the slack that a commit interval needs.
    boolean held = p99 < GOAL_P99_MILLIS && lastLag <= firstLag + beds / 10.0 + 1 && !rejects;
    BenchResults figures =
        new BenchResults()
            .put("beds", beds)
            .put("seconds", seconds)
            .put("held", held)
            .put("p50_ms", probe.latency.quantileMillis(0.5))
            .put("p99_ms", p99)
            .put("p999_ms", probe.latency.quantileMillis(0.999))
            .put("max_ms", probe.latency.quantileMillis(1))
            .put("results", probe.latency.count())
            .put("rejects", rejects)
            .put("lag_first_fifth_chunks", firstLag, 0)
            .put("lag_last_fifth_chunks", lastLag, 0)
            .put("lag_max_chunks", lags.stream().max(Long::compare).orElseThrow())
            .put("chain_beat_delay_p50_ms", probe.beatDelay.quantileMillis(0.5))
            .put("chain_beat_delay_p99_ms", probe.beatDelay.quantileMillis(0.99))
            .put("chain_window_delay_p50_ms", probe.windowDelay.quantileMillis(0.5))
            .put("chain_window_delay_p99_ms", probe.windowDelay.quantileMillis(0.99))
            .put("topology_cores", cpu.workerMicros() / 1e6 / seconds, 3)
            .put("broker_cores", cpu.brokerMicros() / 1e6 / seconds, 3)
            .put("load_cores", cpu.loadMicros() / 1e6 / seconds, 3)
            .put("cpu_us_per_bed_second", cpu.workerMicros() / beds / seconds, 0)
            .put("heap_mb", (double) heap / MEGABYTE, 0)
            .put("heap_kb_per_bed", (double) (heap - idleHeap) / 1024 / beds, 1);
    return rig.describe(figures, load);
  }

  private static double mean(List<Long> values) {
    return values.stream().mapToLong(Long::longValue).average().orElseThrow();
  }
}
