package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.runtime.parameters.StaleVersionException;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.ward.internal.tuning.TuningBook;
import dev.isoline.ward.internal.tuning.TuningRun;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameter sets, the optimizer's runs, and an administrator's decisions on them. */
record TuningRoutes(Ward ward, Rollback rollback) {

  record Published(
      long version,
      long parentVersion,
      long at,
      String author,
      String reason,
      boolean removed,
      Map<String, Double> scores) {

    static Published of(ParameterRecord set) {
      return new Published(
          set.getVersion(),
          set.getParentVersion(),
          set.getPublishedMillis(),
          set.getAuthor(),
          set.getReason(),
          set.getRemoved(),
          new TreeMap<>(set.getScores()));
    }
  }

  record Value(String name, String value, String shipped, String unit, String meaning) {}

  record Tuning(
      String scope,
      List<String> scopes,
      @Nullable Published active,
      List<Value> values,
      TuningBook.@Nullable Idle idle) {}

  record Back(@Nullable String scope, @Nullable Long toVersion) {}

  void addTo(GuardedServer server) {
    server.get("/api/tuning", Role.VIEWER, this::inForce);
    server.get("/api/tuning/history", Role.VIEWER, this::history);
    server.get("/api/tuning/runs", Role.VIEWER, this::runs);
    server.post("/api/tuning/rollback", Role.ADMIN, this::rollBack);
    server.post(
        "/api/tuning/runs/{run}/approve",
        Role.ADMIN,
        (context, caller) -> decide(context, caller, TuningBook.APPROVED));
    server.post(
        "/api/tuning/runs/{run}/decline",
        Role.ADMIN,
        (context, caller) -> decide(context, caller, TuningBook.DECLINED));
  }

  private void inForce(Context context, Caller caller) {
    String scope = scope(context, caller);
    Map<String, ParameterRecord> sets = ward.tuning().activeSets();
    ParameterRecord own = sets.get(scope);
    ParameterRecord used = own == null ? sets.get(Scopes.DEFAULT) : own;
    ParameterSet shipped = ParameterSet.defaults();
    ParameterSet set = used == null ? shipped : ParameterRecords.toSet(used);
    List<Value> values =
        ParameterSet.declared().stream()
            .map(p -> new Value(p.name(), set.text(p), shipped.text(p), p.unit(), p.meaning()))
            .toList();
    List<String> scopes =
        Stream.concat(Stream.of(Scopes.DEFAULT), sets.keySet().stream())
            .filter(each -> shows(each, caller))
            .distinct()
            .toList();
    Published active = own == null ? null : Published.of(own);
    Json.answer(
        context, new Tuning(scope, scopes, active, values, ward.tuning().idle().orElse(null)));
  }

  private void history(Context context, Caller caller) {
    var sets = ward.tuning().history(scope(context, caller)).stream();
    var page = Page.of(context, sets, set -> Page.descending(set.getVersion()));
    Json.answer(context, page.map(Published::of));
  }

  private void runs(Context context, Caller caller) {
    String scope = scope(context, caller);
    var runs = ward.tuning().runs().stream().filter(run -> run.scope().equals(scope));
    Json.answer(context, Page.of(context, runs, run -> Page.descending(run.at()) + run.id()));
  }

  private void rollBack(Context context, Caller caller) {
    Back body = Json.body(context, Back.class);
    String scope = scope(body.scope());
    Long version = body.toVersion();
    ward.requireLive();
    try {
      rollback.rollBack(
          scope, version == null ? OptionalLong.empty() : OptionalLong.of(version), caller.name());
    } catch (IllegalArgumentException | StaleVersionException e) {
      throw new Refusal(409, String.valueOf(e.getMessage()));
    }
    done(context);
  }

  /** The audit event is the decision: the optimizer reads it there, and publishes. */
  private void decide(Context context, Caller caller, String action) {
    ward.requireLive();
    TuningRun run =
        ward.tuning().runs().stream()
            .filter(each -> each.id().equals(context.pathParam("run")))
            .findFirst()
            .orElseThrow(() -> new Refusal(404, "there is no such run"));
    if (run.state() != TuningRun.State.AWAITING_APPROVAL) {
      throw new Refusal(409, "that run's set is not waiting for approval");
    }
    var details = Map.of(TuningBook.PROPOSAL, run.id());
    ward.audit().write(TuningBook.OPTIMIZER_KEY, caller, action, run.scope(), details);
    done(context);
  }

  private void done(Context context) {
    RequestPublisher.awaitBriefly(ward.feed().tuningSeen());
    context.status(HttpStatus.NO_CONTENT);
  }

  private String scope(Context context, Caller caller) {
    String scope = scope(context.queryParam("scope"));
    if (!shows(scope, caller)) {
      throw new Refusal(404, "there is no such bed in your units");
    }
    return scope;
  }

  private boolean shows(String scope, Caller caller) {
    return !scope.startsWith("bed/") || ward.read(caller, view -> view.shows(scope.substring(4)));
  }

  private static String scope(@Nullable String given) {
    return Inputs.valid(() -> Scopes.checked(Objects.requireNonNullElse(given, Scopes.DEFAULT)));
  }
}
