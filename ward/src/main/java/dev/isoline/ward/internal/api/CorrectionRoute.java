package dev.isoline.ward.internal.api;

import static dev.isoline.ward.internal.api.Inputs.required;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.Patient;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Saved calipers, which go to {@code ecg.corrections} with the beat that they were set on. */
record CorrectionRoute(Ward ward, ShownBeats shown) {

  /** Milliseconds from the R mark. Null for P onset or T end says that the wave is absent. */
  record Calipers(
      @Nullable String evidence,
      @Nullable Double pOn,
      @Nullable Double qrsOn,
      @Nullable Double qrsOff,
      @Nullable Double tOff) {}

  void addTo(GuardedServer server) {
    server.post("/api/beds/{bed}/corrections", Role.CLINICIAN, this::save);
  }

  private void save(Context context, Caller caller) {
    Calipers body = Json.body(context, Calipers.class);
    String id = required("evidence", body.evidence());
    BedStatus bed = ward.bedToChange(context, null);
    Window window = shown.find(bed.stay(), id).map(Measured::window).orElse(null);
    AveragedBeat beat = window == null ? null : window.averaged();
    if (window == null || beat == null) {
      throw new Refusal(409, "that beat is no longer held for this patient; measure a newer one");
    }
    Marks marks = corrected(beat.marks(), body);
    Patient patient = bed.patient();
    var correction =
        Correction.newBuilder()
            .setBed(bed.id())
            .setActor(caller.name())
            .setAtMillis(ward.clock().millis())
            .setSignalMicros(window.endMicros())
            .setStrip(Strips.toAvro(new AveragedBeat(beat.leads(), beat.strip(), marks)))
            .setShownMarks(Strips.toAvro(beat.marks()))
            .setParameterVersion(window.parameterVersion())
            .setPatientId(patient == null ? null : patient.id())
            .build();
    var details = Map.of("from", Json.text(beat.marks()), "to", Json.text(marks));
    ward.audit().changed(caller, "bed.corrected", bed.id(), patient, details);
    ward.outbox().send(Topic.CORRECTIONS, bed.id(), correction);
    context.status(HttpStatus.NO_CONTENT);
  }

  /** The marks that have no caliper stay where they were, as long as they are still in order. */
  private static Marks corrected(Marks shown, Calipers calipers) {
    double pOn = Objects.requireNonNullElse(calipers.pOn(), Double.NaN);
    double qrsOn = required("qrsOn", calipers.qrsOn());
    double qrsOff = required("qrsOff", calipers.qrsOff());
    double tOff = Objects.requireNonNullElse(calipers.tOff(), Double.NaN);
    double first = Strip.millisAt(0);
    double last = Strip.millisAt(Strip.LENGTH - 1);
    if (!(qrsOn < qrsOff) || pOn >= qrsOn || tOff <= qrsOff) {
      throw new Refusal(400, "the marks must be in the order pOn, qrsOn, qrsOff, tOff");
    }
    if (pOn < first || qrsOn < first || qrsOff > last || tOff > last) {
      throw new Refusal(400, "a mark is outside " + (int) first + " to " + (int) last + " ms");
    }
    return new Marks(
        pOn,
        between(pOn, shown.pPeak(), qrsOn),
        between(pOn, shown.pOff(), qrsOn),
        qrsOn,
        qrsOff,
        between(qrsOff, shown.tPeak(), tOff),
        tOff);
  }

  private static double between(double before, double mark, double after) {
    return mark > before && mark <= after ? mark : Double.NaN;
  }
}
