package dev.isoline.ward.internal.state;

import static dev.isoline.ward.internal.state.Topics.command;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.past.SavedTrends;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Plays random days of a ward, and reads their records again as a restarted ward might. */
class RestartTest {

  private static final List<String> BEDS = List.of("a", "b", "c", "d");

  @ParameterizedTest
  @MethodSource("seeds")
  void givesTheSameWardHoweverThePartitionsInterleave(int seed) {
    var random = new Random(seed);
    var topics = new Topics();
    var saver = new SavedTrends(topics.state, topics.publisher);
    for (int step = 0; step < 80; step++) {
      act(topics, random, seed % 10 == 0 ? 400 : 12);
      if (random.nextInt(25) == 0) {
        saver.save();
      }
    }

    var restarted = new WardState(topics.clock, bed -> {});
    var saved = new SavedTrends(restarted, topics.publisher);
    interleave(
        random,
        partitions(topics.log(Topic.BEDS), restarted::acceptCommand),
        List.of(all(topics.log(Topic.CHART), restarted::acceptChart)));
    restarted.commandsRead();
    // Compaction may or may not have removed a block's earlier records.
    List<Received<TrendBlock>> blocks = topics.log(Topic.TRENDS);
    Map<String, Long> newest =
        blocks.stream().collect(Collectors.toMap(Received::key, Received::offset, Math::max));
    blocks.stream()
        .filter(block -> newest.get(block.key()) == block.offset() || random.nextBoolean())
        .forEach(saved::accept);
    List<Received<IntervalEvent>> windows = topics.log(Topic.INTERVALS);
    long reread = random.nextInt(40);
    interleave(
        random,
        partitions(topics.log(Topic.ALERTS), restarted::acceptAlert),
        partitions(
            windows.stream().filter(w -> w.timestampMillis() > topics.now() - 600_000).toList(),
            restarted::acceptLatest),
        partitions(
            windows.stream()
                .filter(w -> w.offset() >= saved.readTo().getOrDefault(w.partition(), 0L) - reread)
                .toList(),
            restarted::acceptHistory));

    assertThat(describe(restarted)).containsExactlyElementsOf(describe(topics.state));
  }

  @Test
  void keepsAnAlertAndItsAnswerThatAreOlderThanTheAlertsItReads() {
    var topics = new Topics();
    topics.admit("a", "p1");
    long raisedAt = topics.now();
    String id = topics.raise("a", 510);
    topics.send("a", Topics.command(BedAction.ACKNOWLEDGE).setAlertId(id).build());
    StayState published = StayRecords.copy(topics.state.ward.book.in("a"));
    published.setOpenAlerts(List.of(topics.log(Topic.ALERTS).get(0).value()));
    topics.pass(WardState.ALERT_SPAN.plusDays(10));

    var restarted = new WardState(topics.clock, bed -> {});
    topics.log(Topic.BEDS).forEach(restarted::acceptCommand);
    restarted.acceptStay(new Received<>(published.getId(), published, 0, 0, raisedAt));
    restarted.commandsRead();
    restarted.alertsRead();
    restarted.sweep();

    AlertCase alert = restarted.read(view -> view.alert(id)).orElseThrow();
    assertThat(alert.clearedAt()).isNull();
    assertThat(alert.raisedAt()).isEqualTo(raisedAt);
    assertThat(alert.patient().id()).isEqualTo("p1");
    assertThat(alert.response().user()).isEqualTo("nurse");
  }

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  private static void act(Topics topics, Random random, int mostWindows) {
    topics.pass(Duration.ofSeconds(2 + random.nextInt(60)));
    String bed = BEDS.get(random.nextInt(BEDS.size()));
    String other = BEDS.get(random.nextInt(BEDS.size()));
    BedStatus status = topics.state.read(view -> view.bed(bed)).orElse(null);
    if (status == null || status.patient() == null) {
      topics.admit(bed, "patient " + topics.now());
      return;
    }
    List<AlertCase> open =
        topics.state.read(WardView::alerts).stream()
            .filter(alert -> alert.stay().equals(status.stay()) && alert.clearedAt() == null)
            .sorted(Comparator.comparing(AlertCase::id))
            .toList();
    AlertCase alert = open.isEmpty() ? null : open.get(random.nextInt(open.size()));
    switch (random.nextInt(12)) {
      case 0, 1 -> {
        if (topics.state.read(view -> view.bed(other)).map(BedStatus::patient).isPresent()) {
          topics.send(other, command(BedAction.DISCHARGE).build());
          topics.pass(Duration.ofSeconds(2));
        }
        if (!other.equals(bed)) {
          topics.send(bed, command(BedAction.TRANSFER).setToBed(other).build());
        }
      }
      case 2 -> topics.send(bed, command(BedAction.NOTE).setText("note").build());
      case 3 -> topics.send(bed, command(BedAction.LABEL).setLabel("Bay " + other).build());
      case 4 -> topics.dose(bed, "dofetilide");
      case 5 -> {
        var kind = List.of(Alert.Kind.QTC_RISE, Alert.Kind.QTC_HIGH, Alert.Kind.QTC_CRITICAL);
        topics.raise(bed, kind.get(random.nextInt(3)), 510);
      }
      case 6 -> {
        if (alert != null) {
          var state = random.nextBoolean() ? Alert.State.UPDATED : Alert.State.CLEARED;
          topics.change(alert.id(), state, 500 + random.nextInt(80));
        }
      }
      case 7 -> {
        if (alert != null) {
          var answers = List.of(BedAction.ACKNOWLEDGE, BedAction.MARK_FALSE, BedAction.REOPEN);
          topics.send(bed, command(answers.get(random.nextInt(3))).setAlertId(alert.id()).build());
        }
      }
      default -> {
        long clockError = bed.equals("d") ? -Duration.ofHours(5).toMillis() : 0;
        for (int left = 1 + random.nextInt(mostWindows); left > 0; left--) {
          topics.pass(Duration.ofSeconds(15));
          double qtc = random.nextInt(5) == 0 ? Double.NaN : 400 + random.nextInt(120);
          topics.deliver(bed, topics.stayId(bed), Topics.window(topics.now() + clockError, qtc));
        }
      }
    }
  }

  /** All that the routes can tell, a line for each thing. */
  private static List<String> describe(WardState state) {
    return state.read(
        view -> {
          List<Object> all = new ArrayList<>();
          for (BedStatus bed : view.beds()) {
            all.add(List.of(bed.id(), bed.label(), bed.stay(), bed.vacant(), bed.outdated()));
            all.add(Arrays.asList(bed.patient(), bed.limits(), bed.dose()));
            all.add(Arrays.toString(bed.recentQtcMillis()));
            Stream.of(bed.latest(), bed.latestWithQt())
                .map(
                    m ->
                        m == null ? "none" : m.bed() + m.arrivedAt() + " " + m.window().qtcMillis())
                .forEach(all::add);
          }
          view.alerts().stream().sorted(Comparator.comparing(AlertCase::id)).forEach(all::add);
          for (var stay :
              view.stays().stream().sorted(Comparator.comparing(StaySummary::id)).toList()) {
            History history = view.history(stay.id(), WardState.TREND_SPAN).orElseThrow();
            all.addAll(List.of(stay, view.chart(stay.id()), history.from(), history.to()));
            all.addAll(history.events());
            history
                .points()
                .forEach(
                    p -> all.add(List.of(p.bed(), p.start(), p.end(), p.windows(), p.qtcMillis())));
          }
          return all.stream().map(String::valueOf).toList();
        });
  }

  private static <V> Deque<Runnable> all(List<Received<V>> records, Consumer<Received<V>> reader) {
    Deque<Runnable> steps = new ArrayDeque<>();
    records.forEach(record -> steps.add(() -> reader.accept(record)));
    return steps;
  }

  private static <V> List<Deque<Runnable>> partitions(
      List<Received<V>> records, Consumer<Received<V>> reader) {
    return BEDS.stream()
        .map(bed -> all(records.stream().filter(r -> r.key().equals(bed)).toList(), reader))
        .toList();
  }

  /** Reads runs of random length from random partitions, as a consumer's fetches do. */
  @SafeVarargs
  private static void interleave(Random random, List<Deque<Runnable>>... topics) {
    List<Deque<Runnable>> partitions = new ArrayList<>();
    for (List<Deque<Runnable>> topic : topics) {
      partitions.addAll(topic);
    }
    while (partitions.removeIf(Deque::isEmpty) || !partitions.isEmpty()) {
      if (!partitions.isEmpty()) {
        Deque<Runnable> one = partitions.get(random.nextInt(partitions.size()));
        for (int run = 1 + random.nextInt(1 + one.size()); run > 0 && !one.isEmpty(); run--) {
          one.remove().run();
        }
      }
    }
  }
}
