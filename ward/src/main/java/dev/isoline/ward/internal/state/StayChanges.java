package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Limits;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.ward.internal.state.StayEvent.Kind;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A stay's moves and changes of limits in words, for its trend. */
final class StayChanges {

  private StayChanges() {}

  static List<StayEvent> of(StayState stay, UnaryOperator<String> labelOfBed) {
    return stay.getHistory().stream()
        .flatMap(
            change -> {
              Kind kind = change.getLimits() == null ? Kind.MOVE : Kind.LIMITS;
              String text = text(change, labelOfBed);
              return text.isEmpty()
                  ? Stream.empty()
                  : Stream.of(new StayEvent(kind, change.getAtMillis(), text, change.getActor()));
            })
        .toList();
  }

  private static String text(StayChange change, UnaryOperator<String> labelOfBed) {
    String bed = labelOfBed.apply(change.getBed());
    String detail = Objects.requireNonNullElse(change.getDetail(), "");
    return switch (change.getKind()) {
      case ADMITTED -> "Admitted to " + bed;
      case TRANSFERRED -> "Transferred from " + labelOfBed.apply(detail) + " to " + bed;
      case RESUMED -> "Stay taken up again in " + bed;
      case ENDED -> ending(detail, bed);
      case LIMITS_SET -> "Limits set: " + limits(change);
      case LIMITS_KEPT ->
          "Limits kept from before the admission"
              + (detail.isEmpty() ? "" : ", as set by " + detail)
              + ": "
              + limits(change);
      case IDENTIFIED -> detail.isEmpty() ? "" : "Patient identifier changed from " + detail;
      case UNKNOWN -> "";
    };
  }

  private static String ending(String why, String bed) {
    return switch (why) {
      case "discharge" -> "Discharged";
      case "admission" -> "A patient was admitted to " + bed;
      case "displaced" -> "Another patient was put in " + bed;
      case "left_unit" -> "Moved to a place that is not monitored";
      case "cancelled" -> "Admission cancelled";
      case "new_visit" -> "Admitted again under another visit number";
      default -> "Ended: " + why.replace('_', ' ');
    };
  }

  private static String limits(StayChange change) {
    Limits limits = Events.fromAvro(change.getLimits());
    return String.format(
        Locale.ROOT,
        "QTc %.0f ms (%s), rise %.0f ms, PR %.0f ms, held for %d s; no QT %d s, no beats %d s, no data %d s;"
            + " critical QTc %.0f ms for %d s, ventricular rhythm %d s, leads off %d s, wide QRS by %s",
        limits.qtcHighMillis(),
        limits.formula().name().toLowerCase(Locale.ROOT),
        limits.qtcRiseMillis(),
        limits.prLongMillis(),
        limits.sustainSeconds(),
        limits.cannotAnalyzeSeconds(),
        limits.noBeatsSeconds(),
        limits.noDataSeconds(),
        limits.qtcCriticalMillis(),
        limits.criticalSeconds(),
        limits.ventricularSeconds(),
        limits.leadOffSeconds(),
        limits.wideQrs().name().toLowerCase(Locale.ROOT).replace('_', ' '));
  }
}
