package dev.isoline.ops.internal.analyze;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.records.Recording;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a record's report draws, in the shapes that the ward's page takes from its API. Times
 * are milliseconds from the record's start.
 */
public final class ReportData implements Consumer<Event> {
  private static final int MAX_STRIPS = 200;
  private static final long STRIP_MICROS = 10_000_000;

  /** A strip goes on a little past its moment, to show how it ended. */
  private static final long AFTER_MICROS = 2_000_000;

  /** Enough to reach back from an alert to the sign that it was raised for. */
  private static final int RECENT_BEATS = 2000;

  private static final int STRIP_LEADS = 3;
  private static final List<String> PREFERRED_LEADS = List.of("II", "V2", "V5");

  private record Excerpt(String title, long fromMicros, @Nullable Alert alert, List<Beat> beats) {
    boolean holds(Beat beat) {
      return beat.rMicros() >= fromMicros - 1_000_000 && beat.rMicros() < fromMicros + STRIP_MICROS;
    }
  }

  private final Deque<Beat> recentBeats = new ArrayDeque<>();
  private final List<Excerpt> excerpts = new ArrayList<>();
  private final List<Alert> alerts = new ArrayList<>();

  /** One window for every 2 ms of QTc, since the median is known only at the end. */
  private final NavigableMap<Long, Window> byQtc = new TreeMap<>();

  private @Nullable Excerpt opening;
  private @Nullable Window longest;
  private @Nullable Window anyAveraged;

  @Override
  public void accept(Event event) {
    if (event instanceof Beat beat) {
      recentBeats.addLast(beat);
      if (recentBeats.size() > RECENT_BEATS) {
        recentBeats.removeFirst();
      }
      Stream.concat(Stream.ofNullable(opening), excerpts.stream())
          .filter(each -> each.holds(beat))
          .forEach(each -> each.beats.add(beat));
    } else if (event instanceof Window window) {
      keep(window);
    } else if (event instanceof Alert alert && alert.state() != Alert.State.UPDATED) {
      alerts.add(alert.withoutEvidence());
      if (alert.state() == Alert.State.RAISED && excerpts.size() < MAX_STRIPS) {
        Alert.Sign sign = alert.sign();
        long end =
            sign == null ? alert.timeMicros() + AFTER_MICROS : sign.micros() + STRIP_MICROS / 2;
        excerpts.add(excerpt(alert.title(), end - STRIP_MICROS, alert.withoutEvidence()));
      }
    }
  }

  /** Reads the recording once more, as far as its last strip. */
  public ObjectNode toJson(Recording recording, Tally tally, Limits limits) {
    long endMicros =
        Math.round((double) recording.sampleCount().orElse(0) * 1e6 / recording.rateHz());
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    if (tally.windows().size() > 2) {
      trend(root.putObject("trend"), tally.windows(), endMicros, limits);
    }
    ArrayNode beats = root.putArray("beats");
    double median = tally.median(Window::qtcMillis);
    Window typical =
        byQtc.values().stream()
            .min(Comparator.comparingDouble(w -> Math.abs(w.qtcMillis() - median)))
            .orElse(anyAveraged);
    averaged(beats, byQtc.isEmpty() ? "Averaged beat, with no QT" : "Typical beat", typical);
    if (longest != null && longest.qtcMillis() >= median + 10) {
      averaged(beats, "Longest QTc", longest);
    }
    List<Excerpt> all = Stream.concat(Stream.ofNullable(opening), excerpts.stream()).toList();
    strips(root.putArray("strips"), all, recording, endMicros);
    return root.put("stripsLeftOut", tally.alertCount() - excerpts.size());
  }

  private void keep(Window window) {
    boolean measured = window.averaged() != null && Double.isFinite(window.qtcMillis());
    if (opening == null || (measured && longest == null)) {
      opening =
          excerpt(
              measured ? "First measured window" : "Start of the record",
              window.startMicros(),
              null);
    }
    anyAveraged = anyAveraged == null && window.averaged() != null ? window : anyAveraged;
    if (measured) {
      byQtc.putIfAbsent(Math.round(window.qtcMillis() / 2), window);
      longest = longest == null || window.qtcMillis() > longest.qtcMillis() ? window : longest;
    }
  }

  private Excerpt excerpt(String title, long fromMicros, @Nullable Alert alert) {
    var excerpt = new Excerpt(title, Math.max(0, fromMicros), alert, new ArrayList<>());
    recentBeats.stream().filter(excerpt::holds).forEach(excerpt.beats::add);
    return excerpt;
  }

  private void trend(ObjectNode trend, List<Window> windows, long endMicros, Limits limits) {
    // The axis goes on by 3 %, to leave room for its last label.
    trend.put("from", 0).put("to", endMicros * 103 / 100_000);
    trend
        .putObject("limits")
        .put("qtcHighMillis", limits.qtcHighMillis())
        .put("prLongMillis", limits.prLongMillis());
    ArrayNode points = trend.putArray("points");
    for (Window window : windows) {
      ObjectNode point =
          points
              .addObject()
              .put("start", window.startMicros() / 1000)
              .put("end", window.endMicros() / 1000);
      point.put("status", window.statusName()).put("rhythm", window.rhythm().name());
      Stream.of(
              Quantity.HEART_RATE,
              Quantity.PR,
              Quantity.QTC,
              Quantity.WIDE_QRS_QTC,
              Quantity.JUDGED_QTC)
          .forEach(quantity -> point.put(quantity.field(), rounded(window.value(quantity))));
      point.put(
          "baselineQtcMillis",
          window.baseline() == null ? null : rounded(window.baseline().qtcMillis()));
    }
    ArrayNode events = trend.putArray("events");
    Map<String, ObjectNode> open = new HashMap<>();
    for (Alert alert : alerts) {
      if (alert.state() == Alert.State.RAISED) {
        ObjectNode event =
            events
                .addObject()
                .put("kind", "alert")
                .put("at", alert.timeMicros() / 1000)
                .putNull("until");
        event
            .putObject("alert")
            .put("leading", true)
            .put("technical", alert.kind().technical())
            .put("priority", alert.kind().priority().name().toLowerCase(Locale.ROOT));
        open.put(alert.kindName(), event);
      } else if (open.containsKey(alert.kindName())) {
        open.remove(alert.kindName()).put("until", alert.timeMicros() / 1000);
      }
    }
  }

  private static void averaged(ArrayNode beats, String title, @Nullable Window window) {
    if (window != null && window.averaged() != null) {
      ObjectNode shown =
          beats.addObject().put("title", title).put("at", window.startMicros() / 1000);
      shown.put("qtcMillis", rounded(window.qtcMillis()));
      shown.set("beat", beat(window.averaged()));
      shown.set("baselineBeat", window.baseline() == null ? null : beat(window.baseline().beat()));
    }
  }

  private static ObjectNode beat(AveragedBeat beat) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("firstMillis", Strip.millisAt(0))
        .put("stepMillis", Strip.MILLIS_PER_SAMPLE)
        .put("beats", beat.strip().beats());
    beat.leads().forEach(json.putArray("leads")::add);
    marks(json.putObject("marks"), beat.marks());
    ArrayNode leads = json.putArray("microvolts");
    for (float[] lead : beat.strip().microvolts()) {
      leads.addPOJO(IntStream.range(0, lead.length).map(i -> Math.round(lead[i])).toArray());
    }
    return json;
  }

  private static void strips(
      ArrayNode strips, List<Excerpt> excerpts, Recording recording, long endMicros) {
    Recording shown = recording.withLeads(stripLeads(recording.leads()));
    List<ArrayNode> runs = new ArrayList<>();
    for (Excerpt excerpt : excerpts) {
      ObjectNode strip =
          strips.addObject().put("title", excerpt.title).put("from", excerpt.fromMicros / 1000);
      strip.put(
          "head",
          Math.min(excerpt.fromMicros + STRIP_MICROS, Math.max(endMicros, STRIP_MICROS)) / 1000);
      strip.put("text", excerpt.alert == null ? "" : finding(excerpt.alert));
      strip.put(
          "at", (excerpt.alert == null ? excerpt.fromMicros : excerpt.alert.timeMicros()) / 1000);
      shown.leads().forEach(strip.putArray("leads")::add);
      ArrayNode beats = strip.putArray("beats");
      for (Beat beat : excerpt.beats) {
        marks(
            beats
                .addObject()
                .put("rMillis", beat.rMicros() / 1000)
                .put("kind", beat.kind().name().toLowerCase(Locale.ROOT))
                .putObject("marks"),
            beat.marks());
      }
      runs.add(strip.putArray("runs"));
    }
    long last = excerpts.stream().mapToLong(Excerpt::fromMicros).max().orElse(0) + STRIP_MICROS;
    for (Iterator<Chunk> chunks = shown.iterator(); chunks.hasNext(); ) {
      Chunk chunk = chunks.next();
      if (chunk.startMicros() >= last) {
        return;
      }
      for (int i = 0; i < excerpts.size(); i++) {
        addRun(runs.get(i), chunk, excerpts.get(i).fromMicros);
      }
    }
  }

  private static String finding(Alert alert) {
    return alert.text().equalsIgnoreCase(alert.title()) ? alert.advice() : alert.text();
  }

  private static void addRun(ArrayNode runs, Chunk chunk, long fromMicros) {
    double samplesPerMicro = chunk.rateHz() / 1e6;
    int from = (int) Math.max(0, (double) (fromMicros - chunk.startMicros()) * samplesPerMicro);
    int to =
        (int)
            Math.min(
                chunk.length(),
                (double) (fromMicros + STRIP_MICROS - chunk.startMicros()) * samplesPerMicro);
    if (from < to) {
      ObjectNode run = runs.addObject().put("rateHz", chunk.rateHz());
      run.put("startMillis", ((double) chunk.startMicros() + from / samplesPerMicro) / 1000);
      ArrayNode leads = run.putArray("microvolts");
      for (int lead = 0; lead < chunk.leads().size(); lead++) {
        double scale = chunk.microvoltsPerCount()[lead];
        // Text takes a fifth of the room of a node for each sample.
        leads.addRawValue(
            new RawValue(
                Arrays.stream(chunk.counts()[lead], from, to)
                    .mapToObj(
                        count ->
                            count == Chunk.MISSING
                                ? "null"
                                : Long.toString(Math.round(count * scale)))
                    .collect(Collectors.joining(",", "[", "]"))));
      }
    }
  }

  /** II, V2 and V5 of twelve leads; otherwise the first three. */
  private static int[] stripLeads(List<String> leads) {
    return leads.containsAll(PREFERRED_LEADS)
        ? PREFERRED_LEADS.stream().mapToInt(leads::indexOf).toArray()
        : IntStream.range(0, Math.min(STRIP_LEADS, leads.size())).toArray();
  }

  private static void marks(ObjectNode json, Marks marks) {
    json.put("pOn", rounded(marks.pOn())).put("qrsOn", rounded(marks.qrsOn()));
    json.put("qrsOff", rounded(marks.qrsOff())).put("tOff", rounded(marks.tOff()));
  }

  private static @Nullable Double rounded(double value) {
    return Double.isFinite(value) ? Math.rint(value * 10) / 10 : null;
  }
}
