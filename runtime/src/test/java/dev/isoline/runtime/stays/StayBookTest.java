package dev.isoline.runtime.stays;

import static dev.isoline.schemas.avro.BedAction.ADMIT;
import static dev.isoline.schemas.avro.BedAction.DISCHARGE;
import static dev.isoline.schemas.avro.BedAction.ERASE;
import static dev.isoline.schemas.avro.BedAction.HANDOVER;
import static dev.isoline.schemas.avro.BedAction.SET_LIMITS;
import static dev.isoline.schemas.avro.BedAction.TRANSFER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Limits;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.BedLimits;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Events;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A service's view of the stays, beside a topology that lags by any amount on each partition. */
class StayBookTest {
  private static final List<String> BEDS = List.of("a", "b", "c", "d");

  /** Each bed has a partition of its own. */
  private final Map<String, List<Received<BedCommand>>> partitions = new HashMap<>();

  private final Map<String, Integer> decided = new HashMap<>();
  private final Map<String, Map<String, StayState>> stores = new HashMap<>();
  private final List<StayState> published = new ArrayList<>();
  private final StayBook book = new StayBook();
  private long millis = 1000;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("stays.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void showsAtOnceWhatTheTopologyWillDecideAndTheSameAfterARestart(int seed) {
    var random = new Random(seed);
    var withoutTopology = new StayBook();
    for (int step = 0; step < 40; step++) {
      withoutTopology.acceptCommand(act(random));
      for (int left = random.nextInt(4); left > 0; left--) {
        decideNext(BEDS.get(random.nextInt(BEDS.size())));
        assertThat(beds(book)).as("step %d", step).isEqualTo(beds(withoutTopology));
      }
      if (step % 10 == 9) {
        assertThat(beds(restarted(random))).isEqualTo(beds(withoutTopology));
      }
    }
    while (BEDS.stream().anyMatch(this::decideNext)) {}

    var answersOnly = new StayBook();
    published.forEach(answersOnly::acceptStay);
    assertThat(beds(answersOnly)).isEqualTo(beds(withoutTopology));
    assertThat(beds(restarted(random))).isEqualTo(beds(withoutTopology));
    assertThat(answersOnly.all())
        .filteredOn(stay -> stay.getEndedMillis() == null)
        .extracting(StayState::getBed)
        .doesNotHaveDuplicates();
  }

  @Test
  void knowsWhoHadABedAtAnyTime() {
    long admitted = write("a", admission("ann")).timestampMillis();
    long moved = write("a", BedCommands.of(TRANSFER, "nurse").setToBed("b")).timestampMillis();
    long left = write("b", BedCommands.of(DISCHARGE, "nurse")).timestampMillis();

    assertThat(book.at("a", admitted - 1).getAdmitted()).isFalse();
    assertThat(book.at("a", moved - 1).getPatientId()).isEqualTo("ann");
    assertThat(book.at("a", moved).getAdmitted()).isFalse();
    assertThat(book.at("b", moved - 1).getAdmitted()).isFalse();
    assertThat(book.at("b", left - 1).getPatientId()).isEqualTo("ann");
  }

  @Test
  void takesTheReleasedTopologysHandoverForTheTransferItHasShown() {
    write("a", admission("ann").setPatientName("Ann"));
    write("a", admission("ann").setId("again"));
    write("a", BedCommands.of(TRANSFER, "nurse").setId("move").setToBed("b"));
    write(
        "b",
        BedCommands.of(HANDOVER, "nurse")
            .setId("move")
            .setFromBed("a")
            .setStayId("again")
            .setPatientId("ann")
            .setLimits(Events.toAvro(Limits.DEFAULT)));

    assertThat(book.of("ann", null)).containsExactly(book.in("b"));
    assertThat(book.find("again").orElseThrow().getPatientName()).isEqualTo("Ann");
  }

  @Test
  void doesNotBringAnErasedStayBackFromItsCommands() {
    write("a", admission("ann"));
    write("a", BedCommands.about(book.in("a"), ERASE, "admin"));
    while (decideNext("a")) {}
    published.removeIf(stay -> stay.getId().equals("ann"));
    book.acceptErasure("ann");

    assertThat(book.find("ann")).isEmpty();
    assertThat(restarted(new Random(1)).find("ann")).isEmpty();
  }

  /** What a sender does who goes by the book. */
  private Received<BedCommand> act(Random random) {
    String bed = BEDS.get(random.nextInt(BEDS.size()));
    String other =
        BEDS.get((BEDS.indexOf(bed) + 1 + random.nextInt(BEDS.size() - 1)) % BEDS.size());
    StayState stay = book.in(bed);
    int choice = random.nextInt(8);
    List<StayState> ended =
        book.all().stream()
            .filter(each -> each.getAdmitted() && each.getEndedMillis() != null)
            .sorted(Comparator.comparing(StayState::getId))
            .toList();
    if (choice == 0 && !ended.isEmpty()) {
      StayState undone = ended.get(random.nextInt(ended.size()));
      return write(undone.getBed(), BedCommands.resume(undone, bed, "nurse").setStay(null));
    }
    if (!stay.getAdmitted() || choice == 1) {
      return write(bed, admission("patient " + millis));
    }
    BedLimits limits = Events.toAvro(Limits.DEFAULT);
    limits.setQtcHighMillis(450 + random.nextInt(100));
    return write(
        bed,
        switch (choice) {
          case 2 -> BedCommands.about(stay, DISCHARGE, "nurse");
          case 3 -> BedCommands.about(stay, SET_LIMITS, "nurse").setLimits(limits);
          default -> BedCommands.about(stay, TRANSFER, "nurse").setToBed(other);
        });
  }

  private static BedCommand.Builder admission(String patient) {
    return BedCommands.of(ADMIT, "nurse").setId(patient).setPatientId(patient);
  }

  private Received<BedCommand> write(String bed, BedCommand.Builder command) {
    var partition = partitions.computeIfAbsent(bed, unused -> new ArrayList<>());
    var record =
        new Received<>(bed, command.build(), BEDS.indexOf(bed), partition.size(), millis += 10);
    partition.add(record);
    book.acceptCommand(record);
    return record;
  }

  private boolean decideNext(String bed) {
    int next = decided.getOrDefault(bed, 0);
    if (next == partitions.getOrDefault(bed, List.of()).size()) {
      return false;
    }
    decided.put(bed, next + 1);
    Received<BedCommand> record = partitions.get(bed).get(next);
    Map<String, StayState> store = stores.computeIfAbsent(bed, unused -> new HashMap<>());
    for (StayState stay :
        StayDecider.decide(bed, store.values(), record.value(), next, record.timestampMillis())
            .changed()) {
      store.put(stay.getId(), stay);
      published.add(stay);
      book.acceptStay(stay);
      if (stay.getStatus() == StayStatus.MOVING) {
        store.remove(stay.getId());
        write(stay.getBed(), StayRecords.handover(stay));
      }
    }
    return true;
  }

  /** Reads the compacted stays and each partition of commands, interleaved at random. */
  private StayBook restarted(Random random) {
    var fresh = new StayBook();
    Map<String, StayState> compacted = new LinkedHashMap<>();
    published.forEach(stay -> compacted.put(stay.getId(), stay));
    List<Queue<Runnable>> readers = new ArrayList<>();
    readers.add(
        new ArrayDeque<>(
            compacted.values().stream()
                .<Runnable>map(stay -> () -> fresh.acceptStay(stay))
                .toList()));
    for (var partition : partitions.values()) {
      readers.add(
          new ArrayDeque<>(
              partition.stream()
                  .<Runnable>map(record -> () -> fresh.acceptCommand(record))
                  .toList()));
    }
    readers.removeIf(Queue::isEmpty);
    while (!readers.isEmpty()) {
      readers.get(random.nextInt(readers.size())).remove().run();
      readers.removeIf(Queue::isEmpty);
    }
    return fresh;
  }

  private static List<String> beds(StayBook book) {
    return BEDS.stream()
        .map(book::in)
        .map(stay -> stay.getPatientId() + " " + stay.getLimits().getQtcHighMillis())
        .toList();
  }
}
