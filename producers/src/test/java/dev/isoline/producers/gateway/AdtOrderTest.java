package dev.isoline.producers.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A simulated ward's messages give the same beds in any order, with repeats and with restarts. */
class AdtOrderTest {

  private static final List<String> BEDS = List.of("ICU^1", "ICU^2", "ICU^3", "ICU^4");
  private static final String ELSEWHERE = "SURG^9";
  private static final Map<String, String> SETTINGS = Map.of("gateway.mllp.units", "ICU");

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("adt.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void endsInTheBedsThatThePatientsAreIn(int seed) throws InterruptedException {
    var random = new Random(seed);
    var ward = new SimulatedWard(random);

    assertThat(bedsAfter(ward.messages, random))
        .as("in order: %s", ward.messages)
        .isEqualTo(ward.beds());
    for (int round = 0; round < 3; round++) {
      List<Adt> mixed = disordered(ward.messages, round, random);
      assertThat(bedsAfter(mixed, random)).as("%s", mixed).isEqualTo(ward.beds());
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void endsInTheSameBedsEvenIfSomeMessagesNeverCome(int seed) throws InterruptedException {
    var random = new Random(seed);
    List<Adt> messages = new ArrayList<>(new SimulatedWard(random).messages);
    messages.removeIf(message -> random.nextInt(5) == 0 && !message.toString().contains("A40"));

    List<Adt> mixed = disordered(messages, seed % 3, random);
    assertThat(bedsAfter(mixed, random)).as("%s", mixed).isEqualTo(bedsAfter(messages, random));
  }

  private static List<Adt> disordered(List<Adt> messages, int way, Random random) {
    List<Adt> mixed = new ArrayList<>(messages);
    switch (way) {
      case 0 -> Collections.shuffle(mixed, random);
      case 1 -> Collections.reverse(mixed);
      default -> {
        for (int i = 0; i < mixed.size() / 3; i++) {
          int from = random.nextInt(mixed.size());
          Adt delayed = mixed.remove(from);
          mixed.add(Math.min(mixed.size(), from + random.nextInt(6)), delayed);
        }
      }
    }
    for (int i = 0; i < messages.size() / 3; i++) {
      mixed.add(random.nextInt(mixed.size() + 1), messages.get(random.nextInt(messages.size())));
    }
    return mixed;
  }

  private static Map<String, String> bedsAfter(List<Adt> messages, Random random)
      throws InterruptedException {
    var feed = new AdtFeed();
    AdtResponder gateway = feed.gateway(SETTINGS);
    for (Adt message : messages) {
      gateway = random.nextInt(20) == 0 ? feed.gateway(SETTINGS) : gateway;
      assertThat(message.sentTo(gateway)).isEqualTo("AA");
    }
    return feed.beds();
  }

  private static final class Person {
    String number;
    final String authority;
    String visit = "";
    String place = "";
    String dischargedFrom = "";

    Person(String number, String authority) {
      this.number = number;
      this.authority = authority;
    }

    String id() {
      return number + "^^^" + authority;
    }
  }

  /** Six people, two of them with the same number, and what their hospital sends about them. */
  private static final class SimulatedWard {
    final List<Adt> messages = new ArrayList<>();
    private final List<Person> people = new ArrayList<>();
    private final Random random;
    private int minute;

    SimulatedWard(Random random) {
      this.random = random;
      IntStream.range(0, 5).forEach(number -> people.add(new Person("P" + number, "NORTH")));
      people.add(new Person("P0", "SOUTH"));
      while (messages.size() < 24) {
        minute += random.nextInt(3); // often several in one minute
        step(people.get(random.nextInt(people.size())));
      }
    }

    Map<String, String> beds() {
      Map<String, String> beds = new TreeMap<>();
      people.stream()
          .filter(person -> BEDS.contains(person.place))
          .forEach(person -> beds.put(person.place.replace('^', '-'), person.number));
      return beds;
    }

    private void step(Person person) {
      if (person.place.isEmpty()) {
        boolean undone =
            !person.dischargedFrom.isEmpty()
                && isFree(person.dischargedFrom)
                && random.nextBoolean();
        person.visit = undone ? person.visit : "V" + messages.size();
        move(undone ? "A13" : "A01", person, undone ? person.dischargedFrom : freePlace());
        return;
      }
      Person other = people.get(random.nextInt(people.size()));
      switch (random.nextInt(9)) {
        case 0, 1 -> move("A02", person, freePlace());
        case 2 -> {
          send(Adt.of("A03", minute, person.id(), person.visit, person.place, ""));
          person.dischargedFrom = person.place;
          person.place = "";
        }
        case 3, 4 -> swap(person, other);
        case 5 ->
            send(
                new Adt(random.nextBoolean() ? "A03" : "A04", minute)
                    .patient(person.id())
                    .visit("O", "C" + messages.size(), "CLINIC^1", ""));
        case 6 -> {
          String former = person.id();
          person.number = "N" + messages.size();
          send(new Adt("A40", minute).patient(person.id()).segment("MRG|" + former));
        }
        case 7 -> move("A07", person, random.nextBoolean() ? person.place : ELSEWHERE);
        default -> {
          String before = person.place;
          move("A02", person, freePlace());
          move("A12", person, before);
        }
      }
    }

    private void swap(Person one, Person other) {
      String first = one.place;
      String second = other.place;
      if (second.isEmpty() || first.equals(second)) {
        return;
      }
      if (random.nextBoolean()) {
        move("A02", one, second);
        move("A02", other, first);
      } else {
        send(
            Adt.of("A17", minute, one.id(), one.visit, second, first)
                .patient(other.id())
                .visit("I", other.visit, first, second));
        one.place = second;
        other.place = first;
      }
    }

    private void move(String event, Person person, String to) {
      send(Adt.of(event, minute, person.id(), person.visit, to, person.place));
      person.place = to;
    }

    private void send(Adt message) {
      messages.add(message.numbered(messages.size()));
    }

    private String freePlace() {
      String bed = BEDS.get(random.nextInt(BEDS.size()));
      return isFree(bed) ? bed : ELSEWHERE;
    }

    private boolean isFree(String place) {
      return people.stream().noneMatch(person -> person.place.equals(place));
    }
  }
}
