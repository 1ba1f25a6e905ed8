package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Limits;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reading alerts and answering them. */
record AlertRoutes(Ward ward, ShownBeats shown) {
  private static final int MAX_SNOOZE_MINUTES = 12 * 60;

  record AlertDetail(AlertCase alert, @Nullable Limits limits, Views.@Nullable Evidence evidence) {}

  record Snooze(@Nullable Integer minutes) {}

  record FalseAlarm(@Nullable String reason) {}

  void addTo(GuardedServer server) {
    server.get("/api/alerts", Role.VIEWER, this::list);
    server.get("/api/alerts/{alert}", Role.VIEWER, this::detail);
    server.post("/api/alerts/{alert}/acknowledge", Role.CLINICIAN, this::acknowledge);
    server.post("/api/alerts/{alert}/snooze", Role.CLINICIAN, this::snooze);
    server.post("/api/alerts/{alert}/false", Role.CLINICIAN, this::markFalse);
  }

  private void list(Context context, Caller caller) {
    Predicate<AlertCase> inState =
        switch (Objects.requireNonNullElse(context.queryParam("state"), "all")) {
          case "all" -> alert -> true;
          case "open" -> alert -> alert.clearedAt() == null;
          case "cleared" -> alert -> alert.clearedAt() != null;
          default -> throw new Refusal(400, "state is not one of all, open, cleared");
        };
    String bed = context.queryParam("bed");
    var alerts =
        ward.state().read(WardView::alerts).stream()
            .filter(inState.and(alert -> bed == null || alert.bed().equals(bed)));
    var page = Page.of(context, alerts, alert -> Page.descending(alert.raisedAt()) + alert.id());
    page.items().forEach(a -> ward.audit().looked(caller, "alerts.viewed", a.bed(), a.patient()));
    Json.answer(context, page);
  }

  private void detail(Context context, Caller caller) {
    AlertCase alert = alert(context);
    Measured worst = ward.state().read(view -> view.evidenceOf(alert.id())).orElse(null);
    ward.audit().looked(caller, "alert.viewed", alert.bed(), alert.patient());
    Json.answer(
        context,
        worst == null
            ? new AlertDetail(alert, null, null)
            : new AlertDetail(alert, worst.window().limits(), shown.show(alert.stay(), worst)));
  }

  private void acknowledge(Context context, Caller caller) {
    var command = BedCommands.of(BedAction.ACKNOWLEDGE, caller.name());
    answer(context, caller, "alert.acknowledged", command);
  }

  private void snooze(Context context, Caller caller) {
    int minutes = Inputs.required("minutes", Json.body(context, Snooze.class).minutes());
    var command =
        BedCommands.of(BedAction.SNOOZE, caller.name())
            .setSnoozeSeconds(60 * Inputs.within("minutes", minutes, 1, MAX_SNOOZE_MINUTES));
    answer(context, caller, "alert.snoozed", command);
  }

  private void markFalse(Context context, Caller caller) {
    String reason = Json.body(context, FalseAlarm.class).reason();
    var command =
        BedCommands.of(BedAction.MARK_FALSE, caller.name())
            .setText(Inputs.text("reason", reason, Inputs.MAX_TEXT));
    answer(context, caller, "alert.marked_false", command);
  }

  private void answer(Context context, Caller caller, String action, BedCommand.Builder command) {
    ward.requireLive();
    AlertCase alert = alert(context);
    var details = Map.of("alert", alert.id(), "command", command.getId());
    ward.command(
        caller, action, alert.bed(), alert.patient(), command.setAlertId(alert.id()), details);
    context.status(HttpStatus.NO_CONTENT);
  }

  private AlertCase alert(Context context) {
    return ward.state()
        .read(view -> view.alert(context.pathParam("alert")))
        .orElseThrow(() -> new Refusal(404, "there is no such alert in the last 7 days"));
  }
}
