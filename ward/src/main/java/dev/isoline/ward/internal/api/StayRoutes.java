package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Limits;
import dev.isoline.ward.internal.state.History;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.StayEvent;
import dev.isoline.ward.internal.state.WardState;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A patient's history, by stay and not by bed, so that it follows them. */
record StayRoutes(Ward ward) {
  private static final int MAX_HOURS = (int) WardState.TREND_SPAN.toHours();

  record TrendAnswer(
      long from,
      long to,
      boolean complete,
      long clockShiftMillis,
      Limits limits,
      List<Reading> points,
      List<StayEvent> events) {}

  void addTo(GuardedServer server) {
    server.get("/api/stays/{stay}/trend", Role.VIEWER, this::trend);
    server.get("/api/stays/{stay}/export", Role.VIEWER, this::export);
  }

  private void trend(Context context, Caller caller) {
    boolean complete = ward.feed().historyComplete();
    History history = history(context, Inputs.queryNumber(context, "hours", 1, 1, MAX_HOURS));
    ward.audit().looked(caller, "trend.viewed", history.bed(), history.patient());
    Json.answer(
        context,
        new TrendAnswer(
            history.from(),
            history.to(),
            complete,
            history.clockShiftMillis(),
            history.limits(),
            history.points(),
            history.events()));
  }

  private void export(Context context, Caller caller) {
    int hours = Inputs.queryNumber(context, "hours", MAX_HOURS, 1, MAX_HOURS);
    if (!ward.feed().historyComplete()) {
      throw new Refusal(503, "the history is still being read; try again shortly");
    }
    History history = history(context, hours);
    var details = Map.of("hours", Integer.toString(hours));
    ward.audit().changed(caller, "trend.exported", history.bed(), history.patient(), details);
    String stamp = Instant.ofEpochSecond(history.to() / 1000).toString().replace(":", "");
    context
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"isoline-" + stamp + ".csv\"")
        .result(HistoryCsv.of(history));
  }

  private History history(Context context, int hours) {
    return ward.state()
        .read(view -> view.history(context.pathParam("stay"), Duration.ofHours(hours)))
        .orElseThrow(() -> new Refusal(404, "there is no such stay in the last 7 days"));
  }
}
