package dev.isoline.ward.internal.state;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.mapping.Strips;
import java.util.Locale;
import java.util.Optional;

/** What a clinician's command leaves on the trend. Moves and limits are {@link StayChanges}. */
final class CommandEvents {

  private CommandEvents() {}

  static Optional<StayEvent> of(BedCommand command, long at) {
    String text =
        switch (command.getAction()) {
          case NOTE -> requireNonNullElse(command.getText(), "");
          case RESET_BASELINE -> "Baseline reset";
          case SET_BASELINE ->
              "Baseline set to QTc "
                  + Math.round(requireNonNullElse(command.getQtcMillis(), 0.0))
                  + " ms";
          case SET_QT_LEAD -> "QT lead: " + requireNonNullElse(command.getQtLead(), "automatic");
          case CORRECT -> command.getCorrection() == null ? "" : words(command.getCorrection());
          case UNDO_CORRECTION -> "Correction undone";
          default -> "";
        };
    StayEvent.Kind kind =
        switch (command.getAction()) {
          case RESET_BASELINE, SET_BASELINE -> StayEvent.Kind.BASELINE;
          case SET_QT_LEAD -> StayEvent.Kind.LEADS;
          case CORRECT, UNDO_CORRECTION -> StayEvent.Kind.CORRECTION;
          default -> StayEvent.Kind.NOTE;
        };
    return Optional.of(new StayEvent(kind, at, text, command.getActor()))
        .filter(event -> !text.isEmpty());
  }

  private static String words(Correction correction) {
    double before = Strips.fromAvro(correction.getShownMarks()).qtMillis();
    double after = Strips.fromAvro(correction.getStrip().getMarks()).qtMillis();
    if (Double.isNaN(after)) {
      return "Marked as having no T end, so QT is withheld";
    }
    long change = Math.round(after) - Math.round(before);
    return Double.isNaN(before)
        ? "QT marked as " + Math.round(after) + " ms"
        : String.format(
            Locale.ROOT,
            "QT corrected by %+d ms, from %d to %d ms",
            change,
            Math.round(before),
            Math.round(after));
  }
}
