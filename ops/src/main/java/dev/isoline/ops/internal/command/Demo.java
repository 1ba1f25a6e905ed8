package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.EventLines;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.StopSignal;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.producers.gateway.GatewayService;
import dev.isoline.producers.replay.DemoWard;
import dev.isoline.producers.replay.Feed;
import dev.isoline.producers.replay.Player;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.WardService;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/** The beds of a started demo: admits them, plays their signals and prints their results. */
final class Demo {

  /** Enough of the preloaded history to show one window of each bed at once. */
  private static final Duration SHOWN_HISTORY = Duration.ofSeconds(15);

  private final EmbeddedStack stack;
  private final Cluster cluster;
  private final RunningServices services;
  private final PrintWriter out;
  private final long startedMicros = System.currentTimeMillis() * 1000;

  Demo(EmbeddedStack stack, RunningServices services, PrintWriter out) {
    this.stack = stack;
    this.cluster = stack.cluster();
    this.services = services;
    this.out = out;
  }

  /** Returns when asked to stop. */
  void play(OpenedRecords records, StopSignal stop) {
    Set<String> known = knownBeds();
    boolean resumed = known.contains(DemoWard.firstBed());
    var ward = new DemoWard(records.recordings(), resumed);
    List<DemoWard.DemoBed> beds = ward.beds();
    introduce(beds, resumed);
    admit(beds.stream().filter(bed -> !known.contains(bed.id())).toList());
    if (resumed) {
      transfer();
    }
    try (var results = new Follower(cluster, "demo");
        var sender = new SampleSender(cluster)) {
      results
          .follow(Topic.INTERVALS, Start.END, this::printUnlessHistory)
          .follow(Topic.ALERTS, Start.END, alert -> print(EventLines.of(alert.value())))
          .start()
          .whenCaughtUp()
          .join();
      long nowMicros = System.currentTimeMillis() * 1000;
      List<Feed> feeds = ward.feeds(bed -> !known.contains(bed), nowMicros);
      BiConsumer<String, SampleChunk> send =
          (bed, chunk) -> {
            sender.send(bed, chunk);
            if (bed.equals(DemoWard.LEFT_BED) && chunk.getEndOfRecording()) {
              transfer();
            }
          };
      new Player(send, (feed, failure) -> records.report(failure))
          .play(
              feeds,
              1,
              longest -> {
                services.requireLive();
                return stop.await(longest);
              });
    }
  }

  private Set<String> knownBeds() {
    Set<String> known = new HashSet<>();
    try (var commands = new Follower(cluster, "demo-beds")) {
      commands.follow(Topic.BEDS, Start.BEGINNING, command -> known.add(command.key())).readToEnd();
    }
    return known;
  }

  private void admit(List<DemoWard.DemoBed> beds) {
    try (var publisher = new Publisher(cluster)) {
      for (DemoWard.DemoBed bed : beds) {
        var admission =
            BedCommands.of(BedAction.ADMIT, "demo")
                .setPatientId("demo-" + bed.id())
                .setPatientName(bed.description())
                .build();
        publisher.send(Topic.BEDS, bed.id(), admission).join();
        if (bed.id().equals(DemoWard.firstBed())) {
          DemoWard.chart(admission.getPatientId(), System.currentTimeMillis())
              .forEach(entry -> publisher.send(Topic.CHART, admission.getId(), entry).join());
        }
      }
    }
  }

  /** Its id is fixed, so it acts once however often the demo is started. */
  private void transfer() {
    try (var publisher = new Publisher(cluster)) {
      var transfer =
          BedCommands.of(BedAction.TRANSFER, "demo")
              .setId("demo-transfer")
              .setPatientId("demo-" + DemoWard.LEFT_BED)
              .setToBed(DemoWard.NEW_BED);
      publisher.send(Topic.BEDS, DemoWard.LEFT_BED, transfer.build()).join();
    }
  }

  private void introduce(List<DemoWard.DemoBed> beds, boolean resumed) {
    print("");
    print("  Ward page   " + services.get(WardService.class).address());
    print("  Gateway     " + services.get(GatewayService.class).address());
    print("  Health      " + services.healthUrl());
    print(("  Also try    isoline tail beats " + String.join(" ", stack.flags())).stripTrailing());
    print("");
    beds.forEach(bed -> print("  %-12s%s".formatted(bed.id(), bed.description())));
    print("");
    print(
        resumed
            ? "Carrying on from the data directory. Ctrl-C stops."
            : "%s had a dose two hours ago, and alerts within a minute. %s moves to %s. Ctrl-C stops."
                .formatted(DemoWard.firstBed(), DemoWard.LEFT_BED, DemoWard.NEW_BED));
  }

  private void printUnlessHistory(Received<IntervalEvent> window) {
    if (window.value().getEndMicros() > startedMicros - SHOWN_HISTORY.toNanos() / 1000) {
      print(EventLines.of(window.value()));
    }
  }

  private void print(String line) {
    out.println(EventLines.printable(line));
    out.flush();
  }
}
