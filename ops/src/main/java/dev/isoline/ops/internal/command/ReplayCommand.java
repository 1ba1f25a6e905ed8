package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ops.internal.HealthServer;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.ops.internal.StopSignal;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.producers.gateway.GatewayService;
import dev.isoline.producers.replay.Feed;
import dev.isoline.producers.replay.Player;
import dev.isoline.producers.replay.Signals;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.topology.settings.StreamsSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline replay}. */
@Command(
    name = "replay",
    description = {
      "Play records to ecg.samples, each to a bed of its own.",
      "A replay starts its bed afresh: that bed's baseline and open alerts are dropped.",
      "Through the gateway it does so only with --out, and else acts just like a monitor."
    })
public final class ReplayCommand implements Callable<Integer> {

  private static final int MAX_BEDS = 10_000;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "RECORD",
      description = "A WFDB, EDF, BDF or CSV file, a WFDB name without its ending, or a folder.")
  private List<Path> paths = List.of();

  @Option(
      names = "--bed",
      paramLabel = "ID",
      description = "The bed; several are ID-1, ID-2 and so on. Default: the record's name.")
  private @Nullable String bed;

  @Option(
      names = "--speed",
      paramLabel = "N|max",
      description = "Times real time, or flat out. Default: 1.")
  private String speed = "1";

  @Option(names = "--copies", paramLabel = "N", description = "Play each record to N beds.")
  private int copies = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Read the results back from the topics and write the files that analyze does.")
  private @Nullable Path out;

  @Option(
      names = "--embedded",
      description = "Use a throw-away broker and topology. Allows --engine and --parameters.")
  private boolean embedded;

  @Option(
      names = "--simulate",
      paramLabel = "N",
      description = "In place of records, play N simulated patients until Ctrl-C.")
  private @Nullable Integer simulated;

  @Mixin private ViaOptions via = new ViaOptions();
  @Mixin private ReadFlags flags = new ReadFlags();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private ClusterOptions options = new ClusterOptions();

  @Override
  public Integer call() {
    double times = timesRealTime();
    checkFlags();
    if (simulated != null) {
      checkWay(simulated);
      simulate(simulated, times);
      return 0;
    }
    ParameterSet parameters = engine.parameters();
    Settings settings = options.settings();
    OpenedRecords opened = OpenedRecords.of(paths, flags.toOptions(), spec.commandLine().getErr());
    if (opened.recordings().isEmpty()) {
      return opened.exitCode();
    }
    List<Replay.Part> parts = parts(opened.recordings());
    checkWay(parts.size());
    var replay = new Replay(parts, times, via, opened, spec.commandLine());
    try (var stop = new StopSignal()) {
      boolean whole =
          embedded
              ? playEmbedded(replay, settings, parameters, stop)
              : (via.usesGateway() && out == null)
                  ? replay.playAsAMonitor(stop)
                  : replay.play(options.prepare(), out != null, out, stop);
      if (!whole) {
        throw new IllegalStateException("stopped before the end");
      }
    }
    return opened.exitCode();
  }

  private boolean playEmbedded(
      Replay replay, Settings given, ParameterSet parameters, StopSignal stop) {
    Settings small =
        given.withDefaults(Map.of(Cluster.PARTITIONS.key(), "1", HealthServer.PORT.key(), "0"));
    try (var stack = EmbeddedStack.temporary(small)) {
      Cluster cluster = stack.cluster();
      if (engine.isGiven()) {
        new ParameterLog(cluster).publish(Scopes.DEFAULT, parameters, 0, Map.of(), "replay", "");
      }
      Settings settings =
          stack
              .settings()
              .with(StreamsSettings.besideTheBroker(stack.directory().resolve("state")));
      List<String> names = via.usesGateway() ? List.of("topology", "gateway") : List.of("topology");
      Map<String, String> anyPort = Map.of("gateway.port", "0", "gateway.mllp.port", "0");
      try (var services =
          new RunningServices(Services.named(names), cluster, settings.with(anyPort))) {
        if (via.usesGateway()) {
          GatewayService gateway = services.get(GatewayService.class);
          via.useGateway(gateway.address(), gateway.mllpPort().orElseThrow());
        }
        return services.awaitReady(stop) && replay.play(cluster, true, out, stop);
      }
    }
  }

  private void simulate(int beds, double times) {
    List<String> ids =
        IntStream.rangeClosed(1, beds)
            .mapToObj(number -> checked((bed == null ? "sim" : bed) + "-" + number))
            .toList();
    try (var stop = new StopSignal();
        var sender = via.open(via.usesGateway() ? null : options.prepare())) {
      long nowMicros = System.currentTimeMillis() * 1000;
      List<Feed> feeds = new ArrayList<>();
      for (String id : ids) {
        int seed = feeds.size();
        var signal = Signals.endless(() -> new Simulator(seed).heartRateBpm(55 + seed * 7 % 40));
        feeds.add(new Feed(id, signal, nowMicros, 0));
        sender.send(id, Chunks.startOfRecording());
      }
      spec.commandLine()
          .getOut()
          .println("Playing beds " + ids.get(0) + " to " + ids.get(beds - 1));
      new Player(sender::send, (feed, failure) -> {}).play(feeds, times, stop::await);
      sender.flush();
    }
  }

  private void checkFlags() {
    if (paths.isEmpty() == (simulated == null)) {
      throw misuse("give either a RECORD or --simulate");
    }
    if (simulated != null && (embedded || out != null || copies != 1)) {
      throw misuse("--simulate has no end, so it takes no --embedded, --out or --copies");
    }
    if (simulated != null && (simulated < 1 || simulated > MAX_BEDS)) {
      throw misuse("--simulate " + simulated + " is outside 1 to " + MAX_BEDS);
    }
    if (copies < 1 || copies > MAX_BEDS) {
      throw misuse("--copies " + copies + " is outside 1 to " + MAX_BEDS);
    }
    if (engine.isGiven() && !embedded) {
      throw misuse("--engine and --parameters need --embedded; a cluster takes parameters publish");
    }
    if (out != null && Files.exists(out) && !Files.isDirectory(out)) {
      throw new BadInputException(out, "is a file, not a folder to write to");
    }
  }

  private void checkWay(int beds) {
    via.misuse(embedded, beds)
        .ifPresent(
            message -> {
              throw misuse(message);
            });
  }

  private double timesRealTime() {
    if (speed.equalsIgnoreCase("max")) {
      return Double.POSITIVE_INFINITY;
    }
    if (speed.matches("\\d*\\.?\\d+") && Double.parseDouble(speed) > 0) {
      return Double.parseDouble(speed);
    }
    throw misuse("--speed '" + speed + "' is neither a number above 0 nor max");
  }

  private List<Replay.Part> parts(List<Recording> recordings) {
    List<Replay.Part> parts = new ArrayList<>();
    for (Recording recording : recordings) {
      for (int copy = 1; copy <= copies; copy++) {
        String name = copies == 1 ? recording.name() : recording.name() + "-" + copy;
        boolean alone = recordings.size() == 1 && copies == 1;
        String id = bed == null ? name : bed + (alone ? "" : "-" + (parts.size() + 1));
        parts.add(new Replay.Part(checked(id), name, recording));
      }
    }
    return parts;
  }

  private String checked(String id) {
    try {
      return BedIds.checked(id);
    } catch (IllegalArgumentException e) {
      throw misuse(e.getMessage() + "; name the bed with --bed");
    }
  }

  private ParameterException misuse(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
