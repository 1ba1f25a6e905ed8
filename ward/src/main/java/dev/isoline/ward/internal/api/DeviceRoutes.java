package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.runtime.signal.DeviceBook;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Assigns a monitor or a telemetry pack to a bed, or to a stay so that it moves with the patient.
 */
record DeviceRoutes(Ward ward) {

  record Target(@Nullable String bed, @Nullable String stay) {}

  /** {@code bed} is where the signal goes now. {@code stay} is null for a device of the bed. */
  record Assigned(String device, String bed, @Nullable String stay, String by, long at) {}

  void addTo(GuardedServer server) {
    server.get("/api/devices", Role.VIEWER, this::list);
    server.put("/api/devices/{device}", Role.CLINICIAN, this::assign);
    server.delete("/api/devices/{device}", Role.CLINICIAN, this::unassign);
  }

  private void list(Context context, Caller caller) {
    List<Assigned> items = new ArrayList<>();
    book()
        .all()
        .forEach(
            (device, assignment) ->
                shownBedOf(device, caller)
                    .ifPresent(
                        bed -> {
                          String stay =
                              assignment.getStayId() == null
                                  ? null
                                  : status(bed, caller).map(BedStatus::stay).orElse(null);
                          items.add(
                              new Assigned(
                                  device,
                                  bed,
                                  stay,
                                  assignment.getActor(),
                                  assignment.getAtMillis()));
                        }));
    Json.answer(context, Map.of("items", items));
  }

  private void assign(Context context, Caller caller) {
    ward.requireLive();
    String device = Inputs.valid(() -> BedIds.checkedDevice(context.pathParam("device")));
    Target target = Json.body(context, Target.class);
    if ((target.bed() == null) == (target.stay() == null)) {
      throw new Refusal(400, "give either bed or stay");
    }
    BedStatus bed =
        ward.read(caller, WardView::beds).stream()
            .filter(each -> each.id().equals(target.bed()) || each.stay().equals(target.stay()))
            .findAny()
            .orElseThrow(() -> new Refusal(404, "there is no such bed, or no such stay in a bed"));
    if (book().bedOf(device).isPresent() && shownBedOf(device, caller).isEmpty()) {
      throw new Refusal(409, "this device is assigned in another unit; end that assignment first");
    }
    var assignment =
        new DeviceAssignment(
            target.bed(),
            target.stay() == null ? null : ward.decided(bed.stay()).getId(),
            caller.name(),
            ward.clock().millis());
    var details = Map.of("device", device, "to", target.stay() == null ? "bed" : "stay");
    ward.audit().changed(caller, "device.assigned", bed.id(), bed.patient(), details);
    ward.outbox().send(Topic.DEVICES, device, assignment);
    book().assign(device, assignment);
    context.status(HttpStatus.NO_CONTENT);
  }

  private void unassign(Context context, Caller caller) {
    ward.requireLive();
    String device = context.pathParam("device");
    String bed =
        shownBedOf(device, caller)
            .orElseThrow(() -> new Refusal(404, "this device is not assigned"));
    var patient = status(bed, caller).map(BedStatus::patient).orElse(null);
    ward.audit().changed(caller, "device.unassigned", bed, patient, Map.of("device", device));
    ward.outbox().delete(Topic.DEVICES, device);
    book().unassign(device);
    context.status(HttpStatus.NO_CONTENT);
  }

  private Optional<String> shownBedOf(String device, Caller caller) {
    return book().bedOf(device).filter(bed -> ward.read(caller, view -> view.shows(bed)));
  }

  private Optional<BedStatus> status(String bed, Caller caller) {
    return ward.read(caller, view -> view.bed(bed));
  }

  private DeviceBook book() {
    return ward.state().devices();
  }
}
