package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Recording;
import dev.isoline.records.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The beds of the demo. A new bed gets its recent history at once, so that the first bed's alert
 * comes soon and under the real rules: five minutes of baseline, then five over the limit.
 */
public final class DemoWard {

  /** A bed and its patient's endless signal. */
  public record Bed(String id, String description, Iterable<Chunk> signal) {}

  private static final int HISTORY_SECONDS = 680;
  private static final int LENGTHENING_FROM_SECONDS = 330;
  private static final int LENGTHENING_SECONDS = 90;
  private static final double QTC_BEFORE_MILLIS = 415;
  private static final double QTC_AFTER_MILLIS = 530;

  private final List<Bed> beds = new ArrayList<>();

  /**
   * The bed whose QT lengthens, and then the recordings, or simulated patients if there are none.
   *
   * @param resumed whether an earlier run has played the history, and so the lengthening
   */
  public DemoWard(List<Recording> recordings, boolean resumed) {
    add("Simulated: QT lengthens", lengthening(resumed ? HISTORY_SECONDS : 0));
    recordings.forEach(record -> add("Record " + record.name(), Signals.looped(record)));
    if (recordings.isEmpty()) {
      simulate("sinus rhythm", () -> new Simulator(2).heartRateBpm(64).qtcMillis(402));
      simulate("fast rate", () -> new Simulator(3).heartRateBpm(104).qtcMillis(428).prMillis(140));
      simulate("ectopic beats", () -> new Simulator(4).heartRateBpm(78).ectopicChance(0.06));
      simulate("wide QRS", () -> new Simulator(5).heartRateBpm(66).qrsMillis(140).qtcMillis(465));
      simulate(
          "atrial fibrillation", () -> new Simulator(6).heartRateBpm(84).atrialFibrillation(true));
    }
  }

  /** The id of the bed whose QT lengthens. */
  public static String firstBed() {
    return id(1);
  }

  public List<Bed> beds() {
    return List.copyOf(beds);
  }

  /** The bed's signal from now on, after its history if it is new. */
  public static Feed feed(Bed bed, boolean isNew, long nowMicros) {
    long historyMicros = isNew ? HISTORY_SECONDS * 1_000_000L : 0;
    return new Feed(bed.id(), bed.signal(), nowMicros - historyMicros, historyMicros);
  }

  private void simulate(String description, Supplier<Simulator> patient) {
    add("Simulated: " + description, Signals.endless(patient));
  }

  private void add(String description, Iterable<Chunk> signal) {
    beds.add(new Bed(id(beds.size() + 1), description, signal));
  }

  private static Iterable<Chunk> lengthening(int firstSecond) {
    return () -> {
      Simulator simulator = new Simulator(1).heartRateBpm(62);
      return IntStream.range(firstSecond, Integer.MAX_VALUE)
          .mapToObj(second -> simulator.qtcMillis(qtcAt(second)).next((int) simulator.rateHz()))
          .iterator();
    };
  }

  private static double qtcAt(int second) {
    double share = (double) (second - LENGTHENING_FROM_SECONDS) / LENGTHENING_SECONDS;
    return QTC_BEFORE_MILLIS
        + Math.max(0, Math.min(1, share)) * (QTC_AFTER_MILLIS - QTC_BEFORE_MILLIS);
  }

  private static String id(int number) {
    return "bed-" + number;
  }
}
