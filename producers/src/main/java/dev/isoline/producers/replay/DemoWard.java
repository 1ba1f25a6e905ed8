package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Recording;
import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.ChartKind;
import dev.isoline.schemas.avro.ChartRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The beds of the demo. A new bed gets its history at once, so that things happen soon and under
 * the real rules. The first patient had a dose two hours ago: the QT has passed its limits, and
 * bigeminy begins. The last patient is transferred, and the signal moves too.
 */
public final class DemoWard {

  /** A bed and its patient's signal, of which so many seconds are history. */
  public record DemoBed(
      String id, String description, Iterable<Chunk> signal, int historySeconds) {}

  /** The bed that a patient leaves 40 seconds after the start, and the bed that they go to. */
  public static final String LEFT_BED = "bay-1";

  public static final String NEW_BED = "bay-2";

  private static final int HISTORY_SECONDS = 680;
  private static final int LOAD_HISTORY_SECONDS = 7800;
  private static final int MOVE_SECOND = 40;
  private static final int UNPLUGGED_SECONDS = 3;

  /** These count from the demo's start. */
  private static final int DOSE_SECOND = -7380;

  private static final int BIGEMINY_SECOND = 45;
  private static final int[] COURSE_SECONDS = {DOSE_SECOND, -310, -220};
  private static final double[] COURSE_QTC_MILLIS = {415, 455, 530};

  private final List<DemoBed> beds = new ArrayList<>();
  private final boolean resumed;

  /**
   * The drug load, the recordings or else simulated patients, and the patient who is transferred.
   *
   * @param resumed whether an earlier run has played the history, and so the course of the drug
   */
  public DemoWard(List<Recording> recordings, boolean resumed) {
    this.resumed = resumed;
    beds.add(
        new DemoBed(
            firstBed(),
            "Simulated: drug load",
            drugLoad(resumed ? BIGEMINY_SECOND : -LOAD_HISTORY_SECONDS),
            LOAD_HISTORY_SECONDS));
    recordings.forEach(record -> add("Record " + record.name(), Signals.looped(record)));
    if (recordings.isEmpty()) {
      simulate("sinus rhythm", () -> new Simulator(2).heartRateBpm(64).qtcMillis(402));
      simulate("fast rate", () -> new Simulator(3).heartRateBpm(104).qtcMillis(428).prMillis(140));
      simulate("ectopic beats", () -> new Simulator(4).heartRateBpm(78).ectopicChance(0.06));
      simulate("wide QRS", () -> new Simulator(5).heartRateBpm(66).qrsMillis(140).qtcMillis(465));
      simulate(
          "atrial fibrillation", () -> new Simulator(6).heartRateBpm(84).atrialFibrillation(true));
    }
    beds.add(
        new DemoBed(
            LEFT_BED, "Simulated: transfer", Signals.endless(DemoWard::mover), HISTORY_SECONDS));
  }

  /** The id of the bed with the drug load. */
  public static String firstBed() {
    return id(1);
  }

  /** Each is admitted a patient. */
  public List<DemoBed> beds() {
    return List.copyOf(beds);
  }

  /** Every bed's signal from now on, after its history if the bed is new. */
  public List<Feed> feeds(Predicate<String> isNew, long nowMicros) {
    List<Feed> feeds = new ArrayList<>();
    for (DemoBed bed : beds) {
      long history = isNew.test(bed.id) ? bed.historySeconds * 1_000_000L : 0;
      if (!bed.id.equals(LEFT_BED)) {
        feeds.add(new Feed(bed.id, bed.signal, nowMicros - history, history));
      } else if (resumed) {
        feeds.add(new Feed(NEW_BED, bed.signal, nowMicros, 0));
      } else {
        int moved = bed.historySeconds + MOVE_SECOND;
        feeds.add(new Feed(LEFT_BED, moving(0, moved), nowMicros - history, history));
        var after = moving(moved + UNPLUGGED_SECONDS, Integer.MAX_VALUE);
        feeds.add(new Feed(NEW_BED, after, nowMicros - history, history));
      }
    }
    return feeds;
  }

  /** What was charted for the first bed's patient. */
  public static List<ChartRecord> chart(String patientId, long nowMillis) {
    long dose = nowMillis + DOSE_SECOND * 1000L;
    long before = dose - 120_000;
    return Stream.of(
            entry(ChartKind.POTASSIUM, before).setAmount(4.1).setUnit("mmol/L"),
            entry(ChartKind.MAGNESIUM, before).setAmount(0.9).setUnit("mmol/L"),
            entry(ChartKind.DOSE, dose).setText("dofetilide").setAmount(500.0).setUnit("mcg"))
        .map(entry -> entry.setPatientId(patientId).build())
        .toList();
  }

  private static ChartRecord.Builder entry(ChartKind kind, long at) {
    return ChartRecord.newBuilder()
        .setId("demo-" + kind)
        .setKind(kind)
        .setBed(firstBed())
        .setActor("demo")
        .setAtMillis(at)
        .setChartedMillis(at);
  }

  private void simulate(String description, Supplier<Simulator> patient) {
    add("Simulated: " + description, Signals.endless(patient));
  }

  private void add(String description, Iterable<Chunk> signal) {
    beds.add(new DemoBed(id(beds.size() + 1), description, signal, HISTORY_SECONDS));
  }

  private static Simulator mover() {
    return new Simulator(7).heartRateBpm(72).qtcMillis(436);
  }

  private static Iterable<Chunk> moving(int fromSecond, int toSecond) {
    return () -> {
      Simulator simulator = mover().startingAt(fromSecond * 1_000_000L);
      return IntStream.range(fromSecond, toSecond)
          .mapToObj(second -> simulator.next((int) simulator.rateHz()))
          .iterator();
    };
  }

  private static Iterable<Chunk> drugLoad(int firstSecond) {
    return () -> {
      Simulator simulator = new Simulator(1).heartRateBpm(62);
      return IntStream.range(firstSecond, Integer.MAX_VALUE)
          .mapToObj(
              second ->
                  simulator
                      .qtcMillis(qtcAt(second))
                      .ectopicChance(second < BIGEMINY_SECOND ? 0 : 1)
                      .next((int) simulator.rateHz()))
          .iterator();
    };
  }

  private static double qtcAt(int second) {
    double qtc = COURSE_QTC_MILLIS[0];
    for (int i = 1; i < COURSE_SECONDS.length; i++) {
      double share =
          ((double) second - COURSE_SECONDS[i - 1]) / (COURSE_SECONDS[i] - COURSE_SECONDS[i - 1]);
      qtc += Math.max(0, Math.min(1, share)) * (COURSE_QTC_MILLIS[i] - COURSE_QTC_MILLIS[i - 1]);
    }
    return qtc;
  }

  private static String id(int number) {
    return "bed-" + number;
  }
}
