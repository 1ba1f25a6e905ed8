package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.StayState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One patient's time on the ward, through whatever beds, or a bed's time with nobody admitted. */
final class Stay {
  private static final int MAX_EVENTS = 1000;

  final String id;
  final Trend trend = new Trend();
  @Nullable Patient patient;
  @Nullable Measured latest;
  @Nullable Measured latestWithQt;

  /** Its record of {@code ecg.stays}; null while only results have named it. */
  @Nullable StayState decided;

  private List<StayEvent> changes = List.of();
  private final List<StayEvent> events = new ArrayList<>();
  private String bed = "";
  private long activeAt = Long.MIN_VALUE;
  private long latestOffset;
  private long trendVersion = -1;

  Stay(String id) {
    this.id = id;
  }

  /** The bed that it has, or had last. */
  String bed() {
    return decided == null ? bed : decided.getBed();
  }

  long activeAt() {
    return activeAt;
  }

  List<StayEvent> events() {
    return Stream.concat(changes.stream(), events.stream()).toList();
  }

  void decide(StayState state, UnaryOperator<String> labelOfBed) {
    decided = state;
    String name = Objects.requireNonNullElse(state.getPatientName(), "");
    patient =
        state.getAdmitted()
            ? new Patient(Objects.requireNonNullElse(state.getPatientId(), ""), name)
            : null;
    changes = StayChanges.of(state, labelOfBed);
    seenIn(
        state.getBed(), Objects.requireNonNullElse(state.getEndedMillis(), state.getSinceMillis()));
  }

  void seenIn(String place, long at) {
    if (at >= activeAt) {
      bed = place;
      activeAt = at;
    }
  }

  /** Two readers offer windows, and one of them may be days behind. True if this one is news. */
  boolean offerLatest(Measured measured, long offset) {
    Measured known = latest;
    boolean news =
        known == null
            || (known.bed().equals(measured.bed())
                ? offset > latestOffset
                : measured.arrivedAt() > known.arrivedAt());
    if (news) {
      latest = measured;
      latestOffset = offset;
      seenIn(measured.bed(), measured.arrivedAt());
    }
    if (measured.window().status() == Window.Status.OK
        && (news || latestWithQt == null || measured.arrivedAt() > latestWithQt.arrivedAt())) {
      latestWithQt = measured;
    }
    return news;
  }

  void addToTrend(Measured measured) {
    trend.add(measured);
    Window window = measured.window();
    if (trendVersion >= 0 && window.parameterVersion() != trendVersion) {
      String text =
          "Parameters version " + window.parameterVersion() + ", engine " + window.engine();
      note(new StayEvent(StayEvent.Kind.PARAMETERS, measured.arrivedAt(), text, ""));
    }
    trendVersion = window.parameterVersion();
  }

  void note(StayEvent event) {
    events.add(event);
    if (events.size() > MAX_EVENTS) {
      events.sort(Comparator.comparingLong(StayEvent::at));
      events.remove(0);
    }
  }
}
