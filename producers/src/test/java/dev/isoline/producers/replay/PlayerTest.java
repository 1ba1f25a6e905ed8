package dev.isoline.producers.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

class PlayerTest {

  private final List<String> sent = new ArrayList<>();
  private final List<String> failed = new ArrayList<>();
  private final Player player =
      new Player(
          (bed, chunk) ->
              sent.add(
                  bed + " " + (chunk.getEndOfRecording() ? "end" : chunk.getStartMicros() / 1000)),
          (feed, failure) -> failed.add(feed.bed()));

  @Test
  void interleavesBedsSecondBySecondOnTheirOwnClocks() {
    List<Feed> feeds =
        List.of(
            new Feed("a", List.of(new Simulator(1).next(600)), 0, 0),
            new Feed("b", List.of(new Simulator(1).next(500)), 7_000_000, 500_000));

    assertThat(player.play(feeds, Double.POSITIVE_INFINITY, time -> false)).isTrue();

    assertThat(sent)
        .containsExactly("b 7000", "a 0", "b 8000", "b end", "a 1000", "a 2000", "a end");
  }

  @Test
  void sendsHistoryAtOnceAndThenWaitsByTheSpeed() {
    var feed = new Feed("a", Signals.looped(new Simulator(1).nextSeconds(2)), 0, 3_000_000);
    List<Duration> waits = new ArrayList<>();

    boolean whole = player.play(List.of(feed), 0.001, time -> waits.add(time) && !time.isZero());

    assertThat(whole).isFalse();
    assertThat(sent).containsExactly("a 0", "a 1000", "a 2000", "a end");
    assertThat(waits.get(3).toSeconds()).isBetween(900L, 1000L);
  }

  @Test
  void endsOnlyTheBedWhoseRecordTurnsOutBad() {
    Iterable<Chunk> broken =
        () ->
            Stream.<Chunk>generate(
                    () -> {
                      throw new BadInputException("cut short");
                    })
                .iterator();
    var good = new Feed("b", new Simulator(1).nextSeconds(1), 0, 0);

    player.play(List.of(new Feed("a", broken, 0, 0), good), 1e9, time -> false);

    assertThat(failed).containsExactly("a");
    assertThat(sent).containsExactly("a end", "b 0", "b end");
  }

  @Test
  void theDemosFirstBedAloneAlertsAndEndsInARiskOfTorsade() {
    for (DemoWard.DemoBed bed : new DemoWard(List.of(), false).beds()) {
      long historySeconds = bed.historySeconds();
      List<Alert> alerts = new ArrayList<>();
      var monitor =
          new Monitor(
              ParameterSet.defaults(),
              event -> {
                if (event instanceof Alert alert) {
                  alerts.add(alert);
                }
              });
      StreamSupport.stream(bed.signal().spliterator(), false)
          .limit(historySeconds + 120)
          .forEach(monitor::accept);

      if (bed.id().equals(DemoWard.firstBed())) {
        assertThat(alerts)
            .extracting(Alert::kind)
            .contains(Alert.Kind.QTC_RISE, Alert.Kind.TORSADE_RISK);
        assertThat(alerts.get(0).raisedMicros()).isLessThan((historySeconds + 45) * 1_000_000);
        assertThat(alerts).allMatch(alert -> alert.raisedMicros() > historySeconds * 1_000_000);
      } else {
        assertThat(alerts).as(bed.description()).isEmpty();
      }
    }
  }
}
