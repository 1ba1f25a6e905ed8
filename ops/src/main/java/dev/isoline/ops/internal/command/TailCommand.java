package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.EventLines;
import dev.isoline.ops.internal.StopSignal;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.topic.Topic;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline tail}. */
@Command(name = "tail", description = "Print a topic's records as they come, until Ctrl-C.")
public final class TailCommand implements Runnable {

  private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);

  enum Subject {
    BEATS,
    INTERVALS,
    ALERTS,
    REJECTED
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "TOPIC", description = "beats, intervals, alerts or rejected.")
  private Subject subject = Subject.INTERVALS;

  @Option(names = "--bed", paramLabel = "ID", description = "Only this bed.")
  private @Nullable String bed;

  @Option(names = "--from-start", description = "Begin with the oldest record that is kept.")
  private boolean fromStart;

  @Option(names = "--no-follow", description = "Print what the topic holds now, and exit.")
  private boolean noFollow;

  @Option(names = "--json", description = "Every field, as one JSON object a line.")
  private boolean json;

  @Mixin private ClusterOptions options = new ClusterOptions();

  @Override
  public void run() {
    try (var follower = new Follower(options.connect(), "tail")) {
      switch (subject) {
        case BEATS -> show(follower, Topic.BEATS, beat -> EventLines.of(beat.value()));
        case INTERVALS -> show(follower, Topic.INTERVALS, window -> EventLines.of(window.value()));
        case ALERTS -> show(follower, Topic.ALERTS, alert -> EventLines.of(alert.value()));
        case REJECTED ->
            show(follower, Topic.REJECTED, bad -> EventLines.of(bad.key(), bad.value()));
      }
    }
  }

  private <V> void show(Follower follower, Topic<V> topic, Function<Received<V>, String> line) {
    PrintWriter out = spec.commandLine().getOut();
    follower.follow(
        topic,
        fromStart || noFollow ? Start.BEGINNING : Start.END,
        record -> {
          if (bed == null || bed.equals(record.key())) {
            if (record.value() instanceof RejectedRecord rejected) {
              rejected.setBed(record.key()); // release 0.1.0 wrote only the key
            }
            out.println(json ? record.value() : line.apply(record));
          }
        });
    if (noFollow) {
      follower.readToEnd();
      return;
    }
    try (var stop = new StopSignal()) {
      follower.start();
      // A closed pipe, as after `| head`, shows only as an error flag on the standard stream.
      while (!stop.await(WATCH_INTERVAL) && !out.checkError() && !System.out.checkError()) {
        if (!follower.live()) {
          throw new IllegalStateException("reading " + topic + " has failed");
        }
      }
    }
  }
}
