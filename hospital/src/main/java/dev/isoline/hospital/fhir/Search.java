package dev.isoline.hospital.fhir;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A search for one patient's Observations. A parameter that is not known is refused, since passing
 * it over would answer another question than the one asked.
 *
 * @param after the position of the last Observation of the page before; new readings do not move it
 */
public record Search(
    String patient,
    Predicate<Observation> filter,
    boolean newestFirst,
    int count,
    Optional<Long> after) {

  public static final String CURSOR = "_cursor";
  private static final int DEFAULT_COUNT = 100;
  private static final int MAX_COUNT = 1000;
  private static final List<String> PATIENT =
      List.of("patient", "subject", "patient:identifier", "subject:identifier");
  private static final List<String> OTHERS =
      List.of("code", "date", "status", "_sort", "_count", "_format", "_pretty", CURSOR);

  /** Refuses what it cannot answer with an {@link IllegalArgumentException}. */
  public static Search parse(Map<String, List<String>> query) {
    if (!query.keySet().stream().allMatch(key -> PATIENT.contains(key) || OTHERS.contains(key))) {
      throw new IllegalArgumentException(
          "the parameters are patient, code, date, status, _sort and _count");
    }
    Predicate<Observation> filter = observation -> true;
    for (String codes : query.getOrDefault("code", List.of())) {
      filter = filter.and(anyOf(codes, Search::hasCode));
    }
    for (String dates : query.getOrDefault("date", List.of())) {
      filter = filter.and(anyOf(dates, Search::hasDate));
    }
    for (String statuses : query.getOrDefault("status", List.of())) {
      filter = filter.and(anyOf(statuses, status -> each -> each.status().equals(status)));
    }
    String sort = one(query, "_sort", "-?date", "date or -date").orElse("date");
    int count =
        one(query, "_count", "\\d{1,9}", "a number").map(Integer::valueOf).orElse(DEFAULT_COUNT);
    return new Search(
        patient(query),
        filter,
        sort.startsWith("-"),
        Math.min(count, MAX_COUNT),
        one(query, CURSOR, "-?\\d{1,18}", "taken from a next link").map(Long::valueOf));
  }

  /** Every match, in the order asked for. */
  public List<Observation> matches(List<Observation> all) {
    Comparator<Observation> byTime = Comparator.comparingLong(Observation::position);
    return all.stream().filter(filter).sorted(newestFirst ? byTime.reversed() : byTime).toList();
  }

  public boolean isAhead(Observation observation) {
    long position = observation.position();
    return after.map(last -> newestFirst ? position < last : position > last).orElse(true);
  }

  private static String patient(Map<String, List<String>> query) {
    List<String> named = PATIENT.stream().flatMap(key -> patients(query, key)).toList();
    if (named.size() != 1 || named.get(0).isEmpty()) {
      throw new IllegalArgumentException("name one patient: patient=ID");
    }
    return named.get(0);
  }

  /** A token is {@code value}, {@code |value} or {@code authority|value}. */
  private static Stream<String> patients(Map<String, List<String>> query, String key) {
    String prefix = key.endsWith(":identifier") ? "^\\|" : "^Patient/";
    return query.getOrDefault(key, List.of()).stream().map(value -> value.replaceFirst(prefix, ""));
  }

  private static Predicate<Observation> anyOf(
      String values, Function<String, Predicate<Observation>> condition) {
    List<Predicate<Observation>> choices =
        Arrays.stream(values.split(",", -1)).map(condition).toList();
    return observation -> choices.stream().anyMatch(choice -> choice.test(observation));
  }

  private static Predicate<Observation> hasCode(String token) {
    String system = Observation.LOINC + "|";
    String loinc = token.startsWith(system) ? token.substring(system.length()) : token;
    return observation ->
        token.equals(system)
            || observation.codes().stream().anyMatch(code -> code.loinc().equals(loinc));
  }

  private static Predicate<Observation> hasDate(String date) {
    DateCondition condition = DateCondition.parse(date);
    return each ->
        condition.admits(each.result().start().toEpochMilli(), each.result().end().toEpochMilli());
  }

  private static Optional<String> one(
      Map<String, List<String>> query, String key, String form, String expected) {
    List<String> values = query.getOrDefault(key, List.of());
    if (values.size() > 1 || !values.stream().allMatch(value -> value.matches(form))) {
      throw new IllegalArgumentException(key + " must stand once and be " + expected);
    }
    return values.stream().findFirst();
  }
}
