package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Changes;
import dev.isoline.ward.internal.state.WardNotice;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/**
 * Server-sent events that carry state, not history. Each stream has its own thread and knows only
 * the revision that it has sent; it then sends each bed and alert that has changed since, as it now
 * is. So nothing queues for a slow reader, who just gets fewer, newer events, and a reader can
 * resume after any time away.
 */
final class EventStreams implements AutoCloseable {
  static final int MAX_STREAMS = 500;

  private static final int MAX_NOTICES = 50;
  private static final Duration BATCH = Duration.ofMillis(400);
  private static final Duration HEARTBEAT = Duration.ofSeconds(2);

  record Tick(
      long now, ReadProgress.Status feed, List<Receiver> receivers, List<WardNotice> notices) {}

  private record Position(long ward, long tuning) {}

  private final Ward ward;
  private final Supplier<List<Receiver>> receivers;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Semaphore places = new Semaphore(MAX_STREAMS);

  /** Revisions mean nothing to another process, so ids begin with this one's name. */
  private final String process = UUID.randomUUID().toString().substring(0, 8);

  private final Pattern ids = Pattern.compile(process + "-(\\d{1,18})-(\\d{1,18})");

  EventStreams(Ward ward, Supplier<List<Receiver>> receivers, MeterRegistry meters) {
    this.ward = ward;
    this.receivers = receivers;
    Gauge.builder("isoline.ward.streams", places, free -> MAX_STREAMS - free.availablePermits())
        .register(meters);
  }

  void addTo(GuardedServer server) {
    server.get(
        "/api/events",
        Role.VIEWER,
        (context, caller) -> open(context, caller, server.signInOf(context)));
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void open(Context context, Caller caller, BooleanSupplier signedIn) {
    String header = context.header("Last-Event-ID");
    Matcher id =
        ids.matcher(header != null ? header : Objects.toString(context.queryParam("after"), ""));
    Position start =
        id.matches()
            ? new Position(Long.parseLong(id.group(1)), Long.parseLong(id.group(2)))
            : new Position(0, 0);
    boolean gzip = Objects.toString(context.header("Accept-Encoding"), "").contains("gzip");
    if (!places.tryAcquire()) {
      throw new Refusal(503, "there are " + MAX_STREAMS + " event streams open already");
    }
    context.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
    if (gzip) {
      context.header("Content-Encoding", "gzip");
    }
    Runnable stream =
        () -> {
          try (OutputStream out = output(context, gzip)) {
            follow(out, start, caller, signedIn);
          } catch (IOException | InterruptedException ended) {
            // The reader has gone or stalled past the idle timeout, or the ward is closing.
          } finally {
            places.release();
          }
        };
    context.future(() -> CompletableFuture.runAsync(stream, threads));
  }

  private static OutputStream output(Context context, boolean gzip) throws IOException {
    OutputStream raw = context.res().getOutputStream();
    return new BufferedOutputStream(gzip ? new GZIPOutputStream(raw, true) : raw);
  }

  private void follow(OutputStream out, Position start, Caller caller, BooleanSupplier signedIn)
      throws IOException, InterruptedException {
    Position sent = start;
    long sentNanos = System.nanoTime() - HEARTBEAT.toNanos();
    while (signedIn.getAsBoolean()) {
      long revision = sent.ward;
      Changes changes = ward.read(caller, view -> view.changesAfter(revision));
      var next = new Position(changes.revision(), ward.tuning().revision());
      if (!next.equals(sent) || System.nanoTime() - sentNanos >= HEARTBEAT.toNanos()) {
        ward.seenBy(caller);
        writeBatch(out, caller, changes, next, next.tuning != sent.tuning);
        sent = next;
        sentNanos = System.nanoTime();
      }
      Thread.sleep(BATCH.toMillis());
    }
  }

  /** Only the closing tick has an id, so a batch that was cut short is sent again whole. */
  private void writeBatch(
      OutputStream out, Caller caller, Changes changes, Position next, boolean tuningChanged)
      throws IOException {
    if (changes.reset()) {
      write(out, "reset", "{}");
    }
    for (BedStatus bed : changes.beds()) {
      write(out, "bed", Json.text(Views.BedSummary.of(bed)));
    }
    for (AlertCase alert : changes.alerts()) {
      write(out, "alert", Json.text(alert));
    }
    if (tuningChanged) {
      write(out, "tuning", "{}");
    }
    out.write(("id: " + process + "-" + next.ward + "-" + next.tuning + "\n").getBytes(UTF_8));
    var notices = ward.read(caller, WardView::notices).stream().limit(MAX_NOTICES).toList();
    var tick = new Tick(ward.clock().millis(), ward.feed().status(), receivers.get(), notices);
    write(out, "tick", Json.text(tick));
    out.flush();
  }

  private static void write(OutputStream out, String event, String json) throws IOException {
    out.write(("event: " + event + "\ndata: " + json + "\n\n").getBytes(UTF_8));
  }
}
