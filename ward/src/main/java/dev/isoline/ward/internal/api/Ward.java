package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.Refusal;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.live.LiveSignals;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.StaySummary;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import dev.isoline.ward.internal.tuning.TuningBook;
import io.javalin.http.Context;
import java.time.InstantSource;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the routes work on. */
public record Ward(
    WardState state,
    LiveSignals signals,
    TuningBook tuning,
    ReadProgress feed,
    RequestPublisher outbox,
    AuditTrail audit,
    InstantSource clock) {

  static final String NO_SUCH_STAY = "there is no such stay in the last 7 days";

  /** Answers a question about the units that the caller may see. */
  public <T> T read(Caller caller, Function<WardView, T> question) {
    return caller.limited() ? state.read(caller::covers, question) : state.read(question);
  }

  /** Audits a look at all beds at once. */
  void seenBy(Caller caller) {
    audit.lookedAtWard(
        caller,
        () ->
            read(caller, WardView::beds).stream()
                .flatMap(bed -> Stream.ofNullable(bed.patient()))
                .map(Patient::id)
                .toList());
  }

  /** The bed that the path names. */
  BedStatus bed(Context context, Caller caller) {
    return read(caller, view -> view.bed(context.pathParam("bed")))
        .orElseThrow(() -> new Refusal(404, "there is no such bed"));
  }

  /** The same, to change it. A page names the stay it shows, so it cannot hit the next patient. */
  BedStatus bedToChange(Context context, Caller caller, @Nullable String expectedStay) {
    requireLive();
    BedStatus bed = bed(context, caller);
    if (expectedStay != null && !expectedStay.equals(bed.stay())) {
      throw new Refusal(409, "the patient in this bed has changed; nothing was done");
    }
    return bed;
  }

  /** The stay that the path names. */
  StaySummary stay(Context context, Caller caller) {
    return read(caller, view -> view.stay(context.pathParam("stay")))
        .orElseThrow(() -> new Refusal(404, NO_SUCH_STAY));
  }

  /** The alert that the path names. */
  AlertCase alert(Context context, Caller caller) {
    return read(caller, view -> view.alert(context.pathParam("alert")))
        .orElseThrow(() -> new Refusal(404, "there is no such alert in the last 7 days"));
  }

  StayState decided(String stayKey) {
    return state
        .read(view -> view.decided(stayKey))
        .orElseThrow(
            () -> new Refusal(409, "the patient in this bed has changed; nothing was done"));
  }

  /** A command that names its stay, so that it does nothing if another has the bed by then. */
  BedCommand.Builder about(String stayKey, BedAction action, Caller caller) {
    return BedCommands.about(decided(stayKey), action, caller.name());
  }

  /** What is summed up over a trend would be wrong while a part of it is missing. */
  void requireHistory() {
    if (!feed.historyComplete()) {
      throw new Refusal(503, "the history is still being read; try again shortly");
    }
  }

  /** Changes are checked against the state, which must be current for that. */
  void requireLive() {
    if (feed.status() != ReadProgress.Status.LIVE) {
      throw new Refusal(503, "the ward is not up to date with Kafka; nothing was done");
    }
  }

  /** Audits a command, publishes it, and returns when the state shows it. */
  void command(
      Caller caller,
      String action,
      String bed,
      @Nullable Patient patient,
      BedCommand.Builder builder,
      Map<String, String> details) {
    BedCommand command = builder.build();
    audit.changed(caller, action, bed, patient, details);
    outbox.send(Topic.BEDS, bed, command);
    RequestPublisher.awaitBriefly(feed.commandsSeen());
  }
}
