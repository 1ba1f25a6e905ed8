package dev.isoline.ward.internal.state;

import static dev.isoline.ward.internal.state.Topics.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrendTest {
  private static final long START = 1_800_000_000_000L;
  private static final long WINDOW = 15_000;
  private static final long HOUR = Duration.ofHours(1).toMillis();

  private final Trend trend = new Trend();

  @Test
  void holdsSevenDaysInBoundedSpaceAndLosesNoWindowOfThem() {
    long count = Duration.ofDays(10).toMillis() / WINDOW;
    feed(1, count, i -> START + i * WINDOW, i -> START + i * WINDOW);

    trend.forget(START + count * WINDOW - 168 * HOUR);
    List<Reading> all = all();
    long span = START + count * WINDOW - all.get(0).start();
    assertThat(all).hasSizeLessThan(3400).isSortedAccordingTo(Comparator.comparing(Reading::start));
    assertThat(span).isBetween(168 * HOUR, 169 * HOUR);
    assertThat(all.stream().mapToLong(Reading::windows).sum()).isEqualTo(span / WINDOW);
    assertThat(all.subList(all.size() - 480, all.size())).allMatch(point -> point.windows() == 1);
  }

  @Test
  void keepsTheLongestQtcAndLeavesWithheldWindowsOutOfTheMean() {
    double[] minute = {400, 560, Double.NaN, 420};
    for (int i = 0; i < minute.length; i++) {
      long end = START + (i + 1) * WINDOW;
      trend.add(new Measured("a", window(end, minute[i]), end, i + 1), false);
    }
    feed(5, 900, i -> START + i * WINDOW, i -> START + i * WINDOW);

    Reading merged = all().get(0);
    assertThat(merged.windows()).isEqualTo(4);
    assertThat(merged.status()).isEqualTo("ok");
    assertThat(merged.qtcMillis()).isEqualTo(460);
    assertThat(merged.qtcMaxMillis()).isEqualTo(560);
  }

  @ParameterizedTest
  @ValueSource(longs = {-8760, -1, 1, 8760})
  void putsAWrongClockOnTheWardsClock(long hoursOff) {
    feed(1, 40, i -> START + hoursOff * HOUR + i * WINDOW, i -> START + i * WINDOW);

    assertThat(ends()).containsExactlyElementsOf(evenEnds(40));
    assertThat(trend.placed().clockShiftMillis()).isEqualTo(-hoursOff * HOUR);
    assertThat(trend.placed().positionOf(START + 100_000)).isEqualTo(START + 100_000);
  }

  @ParameterizedTest
  @ValueSource(longs = {-8760, -1, 1, 8760})
  void cutsAJumpOfTheClockOut(long hours) {
    feed(1, 40, i -> START + (i > 20 ? hours * HOUR : 0) + i * WINDOW, i -> START + i * WINDOW);

    assertThat(ends()).containsExactlyElementsOf(evenEnds(40));
  }

  @Test
  void believesARightClockWhoseHistoryIsSentLate() {
    feed(1, 80, i -> START + i * WINDOW, i -> START + 80 * WINDOW + i);

    assertThat(ends()).containsExactlyElementsOf(evenEnds(80));
    assertThat(trend.placed().clockShiftMillis()).isZero();
  }

  @Test
  void movesNothingForOneLateWindowButFollowsASignalThatStaysLate() {
    LongUnaryOperator arrival = i -> START + (i > 4 ? HOUR : 0) + i * WINDOW;
    feed(1, 5, i -> START + i * WINDOW, arrival);
    assertThat(ends()).containsExactlyElementsOf(evenEnds(5));

    feed(6, 6, i -> START + i * WINDOW, arrival);
    assertThat(trend.placed().clockShiftMillis()).isEqualTo(HOUR);
  }

  @Test
  void keepsARealGap() {
    LongUnaryOperator time = i -> START + (i > 2 ? HOUR : 0) + i * WINDOW;
    feed(1, 4, time, time);

    assertThat(all().get(2).start() - all().get(1).end()).isEqualTo(HOUR);
  }

  @Test
  void endsAFastReplayNowAndKeepsNotesBesideTheSignalOfTheirTime() {
    feed(1, 240, i -> i * WINDOW, i -> START + i * WINDOW / 60);

    List<Long> ends = ends();
    assertThat(ends.get(239)).isCloseTo(START + 60_000, within(120_000L));
    assertThat(ends.get(239) - ends.get(0)).isEqualTo(239 * WINDOW);
    assertThat(trend.placed().positionOf(START + 30_000)).isEqualTo(ends.get(119));
  }

  private void feed(long first, long last, LongUnaryOperator end, LongUnaryOperator arrival) {
    for (long i = first; i <= last; i++) {
      trend.add(
          new Measured("a", window(end.applyAsLong(i), 420), arrival.applyAsLong(i), i), false);
    }
  }

  private List<Reading> all() {
    return trend.placed().between(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private List<Long> ends() {
    return all().stream().map(Reading::end).toList();
  }

  private static List<Long> evenEnds(int count) {
    return LongStream.rangeClosed(1, count).mapToObj(i -> START + i * WINDOW).toList();
  }
}
