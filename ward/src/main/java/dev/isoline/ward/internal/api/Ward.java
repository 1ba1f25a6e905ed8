package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.Refusal;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.live.LiveSignals;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import dev.isoline.ward.internal.tuning.TuningBook;
import io.javalin.http.Context;
import java.time.InstantSource;
import java.util.Map;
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

  /** Audits a look at all beds at once. */
  void seenBy(Caller caller) {
    audit.lookedAtWard(
        caller,
        () ->
            state.read(WardView::beds).stream()
                .flatMap(bed -> Stream.ofNullable(bed.patient()))
                .map(Patient::id)
                .toList());
  }

  /** The bed that the path names. */
  BedStatus bed(Context context) {
    return state
        .read(view -> view.bed(context.pathParam("bed")))
        .orElseThrow(() -> new Refusal(404, "there is no such bed"));
  }

  /** The same, to change it. A page names the stay it shows, so it cannot hit the next patient. */
  BedStatus bedToChange(Context context, @Nullable String expectedStay) {
    requireLive();
    BedStatus bed = bed(context);
    if (expectedStay != null && !expectedStay.equals(bed.stay())) {
      throw new Refusal(409, "the patient in this bed has changed; nothing was done");
    }
    return bed;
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
