package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Event;
import dev.isoline.ops.internal.StopSignal;
import dev.isoline.ops.internal.analyze.Tally;
import dev.isoline.producers.replay.ChunkSink;
import dev.isoline.producers.replay.Feed;
import dev.isoline.producers.replay.Player;
import dev.isoline.producers.replay.Progress;
import dev.isoline.producers.replay.ResultReader;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ResultFiles;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.topology.TopologyService;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** One run of {@link ReplayCommand}: plays the records, and reads their results back if asked. */
final class Replay {

  /** A record, the bed that it goes to, and the name of its result files. */
  record Part(String bed, String name, Recording recording) {
    double seconds() {
      return (double) recording.sampleCount().orElse(0) / recording.rateHz();
    }
  }

  private static final int BAR_WIDTH = 78;
  private static final int BAR_MILLIS = 200;

  /** Each holds three files open. */
  private static final int PARTS_READ_AT_ONCE = 128;

  private final List<Part> parts;
  private final double speed;
  private final ViaOptions via;
  private final OpenedRecords opened;
  private final CommandLine console;

  /** By bed, until a record turns out to be unreadable. */
  private final Map<String, Feed> feeds = new LinkedHashMap<>();

  Replay(
      List<Part> parts, double speed, ViaOptions via, OpenedRecords opened, CommandLine console) {
    this.via = via;
    this.parts = parts;
    this.speed = speed;
    this.opened = opened;
    this.console = console;
  }

  /** Returns false if it was stopped; no file is written then. */
  boolean play(Cluster cluster, boolean readBack, @Nullable Path out, StopSignal stop) {
    try (var sender = via.open(cluster);
        var progress = new Progress(cluster, TopologyService.groupId(cluster))) {
      parts.forEach(part -> sender.send(part.bed(), Chunks.startOfRecording()));
      sender.flush();
      // Whatever an earlier recording on these beds still gives comes out before reading begins.
      if (readBack && !progress.awaitProcessed(stop::await)) {
        return false;
      }
      ResultReader reader = readBack ? new ResultReader(cluster, progress) : null;
      if (!send(sender, stop) || (readBack && !progress.awaitProcessed(stop::await))) {
        return false;
      }
      List<Part> played = parts.stream().filter(part -> feeds.containsKey(part.bed())).toList();
      played.forEach(part -> opened.printNotes(part.recording()));
      if (reader == null) {
        played.forEach(this::printSent);
        return true;
      }
      for (int from = 0; from < played.size(); from += PARTS_READ_AT_ONCE) {
        read(reader, played.subList(from, Math.min(played.size(), from + PARTS_READ_AT_ONCE)), out);
      }
      return true;
    }
  }

  /** Sends to a gateway as a monitor does, with no word to Kafka. */
  boolean playAsAMonitor(StopSignal stop) {
    try (var sender = via.open(null)) {
      if (!send(sender, stop)) {
        return false;
      }
    }
    for (Part part : parts) {
      if (feeds.containsKey(part.bed())) {
        opened.printNotes(part.recording());
        printSent(part);
      }
    }
    return true;
  }

  private boolean send(ChunkSink sender, StopSignal stop) {
    long nowMillis = System.currentTimeMillis();
    for (Part part : parts) {
      // Faster than real time, a record is dated so that it ends now and not in the future.
      long earlierMillis = (long) (1000 * part.seconds() * Math.max(0, 1 - 1 / speed));
      long originMicros = (nowMillis - earlierMillis) * 1000;
      feeds.put(part.bed(), new Feed(part.bed(), part.recording(), originMicros, 0));
    }
    try (ProgressBar bar = bar()) {
      var listener =
          new Player.Listener() {
            private long playedMicros;

            @Override
            public void played(long signalMicros) {
              playedMicros += signalMicros;
              bar.stepTo(Math.round((double) playedMicros / 1e6));
            }

            @Override
            public void failed(Feed feed, BadInputException failure) {
              feeds.remove(feed.bed());
              opened.report(failure);
            }
          };
      boolean whole =
          new Player(sender::send, listener).play(List.copyOf(feeds.values()), speed, stop::await);
      sender.flush();
      return whole;
    } finally {
      draw("\n");
    }
  }

  private void read(ResultReader reader, List<Part> some, @Nullable Path out) {
    Map<String, Consumer<Event>> readers = new HashMap<>();
    List<Tally> tallies = new ArrayList<>();
    List<ResultFiles> files = new ArrayList<>();
    try {
      for (Part part : some) {
        Tally tally = new Tally();
        tallies.add(tally);
        readers.put(part.bed(), tally);
        Feed feed = feeds.get(part.bed());
        if (out != null && feed != null) {
          ResultFiles written = new ResultFiles(out, part.name(), feed.originMicros());
          files.add(written);
          readers.put(part.bed(), tally.andThen(written));
        }
      }
      reader.read(readers);
      files.forEach(ResultFiles::close);
    } finally {
      files.forEach(ResultFiles::discard);
    }
    for (int i = 0; i < some.size(); i++) {
      Part part = some.get(i);
      console.getOut().println(tallies.get(i).describe(part.recording().named(part.name())));
      tallies.get(i).fault(part.recording()).ifPresent(opened::report);
    }
  }

  private void printSent(Part part) {
    console
        .getOut()
        .println("%s: %.0f s sent to bed %s".formatted(part.name(), part.seconds(), part.bed()));
  }

  private ProgressBar bar() {
    return new ProgressBarBuilder()
        .setTaskName("Seconds of ECG")
        .setInitialMax(Math.round(parts.stream().mapToDouble(Part::seconds).sum()))
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(BAR_MILLIS)
        .setConsumer(new DelegatingProgressBarConsumer(line -> draw("\r" + line), BAR_WIDTH))
        .build();
  }

  /** The bar is for a terminal, not for a log. */
  @SuppressWarnings("SystemConsoleNull") // its replacement, isTerminal, needs Java 22
  private void draw(String text) {
    if (System.console() != null) {
      PrintWriter err = console.getErr();
      err.print(text);
      err.flush();
    }
  }
}
