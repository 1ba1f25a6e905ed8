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
import dev.isoline.ward.internal.state.Response;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reading alerts and answering them. */
record AlertRoutes(Ward ward, ShownBeats shown) {
  private static final int MAX_SNOOZE_MINUTES = 12 * 60;

  record AlertDetail(AlertCase alert, @Nullable Limits limits, Views.@Nullable Evidence evidence) {}

  record Plain(@Nullable Integer responsesSeen) {}

  record Snooze(@Nullable Integer minutes, @Nullable Integer responsesSeen) {}

  record FalseAlarm(@Nullable String reason, @Nullable Integer responsesSeen) {}

  void addTo(GuardedServer server) {
    server.get("/api/alerts", Role.VIEWER, this::list);
    server.get("/api/alerts/{alert}", Role.VIEWER, this::detail);
    server.post("/api/alerts/{alert}/acknowledge", Role.CLINICIAN, this::acknowledge);
    server.post("/api/alerts/{alert}/snooze", Role.CLINICIAN, this::snooze);
    server.post("/api/alerts/{alert}/false", Role.CLINICIAN, this::markFalse);
    server.post("/api/alerts/{alert}/reopen", Role.CLINICIAN, this::reopen);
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
    Predicate<String> inUnit = Inputs.unit(context);
    var alerts =
        ward.read(caller, WardView::alerts).stream()
            .filter(alert -> inUnit.test(alert.unit()))
            .filter(inState.and(alert -> bed == null || alert.bed().equals(bed)));
    var page = Page.of(context, alerts, alert -> Page.descending(alert.raisedAt()) + alert.id());
    page.items().forEach(a -> ward.audit().looked(caller, "alerts.viewed", a.bed(), a.patient()));
    Json.answer(context, page);
  }

  private void detail(Context context, Caller caller) {
    AlertCase alert = ward.alert(context, caller);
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
    answer(
        context,
        caller,
        "alert.acknowledged",
        command,
        Json.body(context, Plain.class).responsesSeen());
  }

  private void snooze(Context context, Caller caller) {
    Snooze body = Json.body(context, Snooze.class);
    int minutes = Inputs.required("minutes", body.minutes());
    var command =
        BedCommands.of(BedAction.SNOOZE, caller.name())
            .setSnoozeSeconds(60 * Inputs.within("minutes", minutes, 1, MAX_SNOOZE_MINUTES));
    answer(context, caller, "alert.snoozed", command, body.responsesSeen());
  }

  private void markFalse(Context context, Caller caller) {
    FalseAlarm body = Json.body(context, FalseAlarm.class);
    var command =
        BedCommands.of(BedAction.MARK_FALSE, caller.name())
            .setText(Inputs.text("reason", body.reason(), Inputs.MAX_TEXT));
    answer(context, caller, "alert.marked_false", command, body.responsesSeen());
  }

  private void reopen(Context context, Caller caller) {
    var command = BedCommands.of(BedAction.REOPEN, caller.name());
    answer(
        context,
        caller,
        "alert.reopened",
        command,
        Json.body(context, Plain.class).responsesSeen());
  }

  /** One answer at a time, so that each is checked against the one before it. */
  private synchronized void answer(
      Context context,
      Caller caller,
      String action,
      BedCommand.Builder command,
      @Nullable Integer seen) {
    ward.requireLive();
    AlertCase alert = ward.alert(context, caller);
    List<Response> given = alert.responses();
    Response inForce = alert.response();
    boolean markedFalse = inForce != null && inForce.kind() == Response.Kind.FALSE_ALARM;
    boolean reopening = command.getAction() == BedAction.REOPEN;
    if (seen != null && seen >= 0 && seen < given.size()) {
      throw answered(given.get(given.size() - 1));
    }
    if (inForce != null
        && markedFalse
        && !reopening
        && command.getAction() != BedAction.MARK_FALSE) {
      throw answered(inForce);
    }
    if (reopening && !markedFalse) {
      throw new Refusal(409, "this alert is not marked as false");
    }
    var details = Map.of("alert", alert.id(), "command", command.getId());
    ward.command(
        caller, action, alert.bed(), alert.patient(), command.setAlertId(alert.id()), details);
    context.status(HttpStatus.NO_CONTENT);
  }

  private static Refusal answered(Response response) {
    String what =
        switch (response.kind()) {
          case ACKNOWLEDGED -> "acknowledged it";
          case SNOOZED -> "snoozed it";
          case FALSE_ALARM -> "marked it as false";
          case REOPENED -> "undone its false mark";
        };
    return new Refusal(409, response.user() + " has " + what + "; nothing was done");
  }
}
