package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ward.internal.live.LiveSignals;
import dev.isoline.ward.internal.live.SignalRun;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reading beds and their live signal. */
record BedRoutes(Ward ward, ShownBeats shown) {
  private static final int MAX_TRACES = 200;

  record BedDetail(Views.BedSummary bed, Views.@Nullable Evidence evidence) {}

  record FreeBed(String id, String label, String unit) {}

  record Signal(
      String cursor,
      String stretch,
      long receivedAt,
      List<SignalRun> runs,
      List<Views.MarkedBeat> beats) {}

  void addTo(GuardedServer server) {
    server.get("/api/beds", Role.VIEWER, this::list);
    server.get("/api/beds/{bed}", Role.VIEWER, this::detail);
    server.get("/api/beds/{bed}/signal", Role.VIEWER, this::signal);
    server.get("/api/free-beds", Role.VIEWER, this::free);
    server.get("/api/traces", Role.VIEWER, this::traces);
  }

  private void list(Context context, Caller caller) {
    Predicate<String> inUnit = Inputs.unit(context);
    var beds = ward.read(caller, WardView::beds).stream().filter(bed -> inUnit.test(bed.unit()));
    var page = Page.of(context, beds, BedStatus::id);
    ward.seenBy(caller);
    Json.answer(context, page.map(Views.BedSummary::of));
  }

  /** Of all units, because a patient can be transferred to another one. */
  private void free(Context context, Caller caller) {
    List<FreeBed> free =
        ward.state().read(WardView::knownBeds).stream()
            .filter(bed -> bed.patient() == null)
            .map(bed -> new FreeBed(bed.id(), bed.label(), bed.unit()))
            .toList();
    Json.answer(context, Map.of("items", free));
  }

  private void detail(Context context, Caller caller) {
    BedStatus bed = viewed(context, caller);
    Measured latest = bed.latest();
    var evidence = latest == null ? null : shown.show(bed.stay(), latest);
    Json.answer(context, new BedDetail(Views.BedSummary.of(bed), evidence));
  }

  private void signal(Context context, Caller caller) {
    long after = Inputs.number("after", context.queryParam("after"), 0);
    LiveSignals.Strip strip = ward.signals().strip(viewed(context, caller).id(), after);
    List<Views.MarkedBeat> beats = strip.beats().stream().map(Views.MarkedBeat::of).toList();
    Json.answer(
        context,
        new Signal(strip.cursor(), strip.stretch(), strip.receivedAt(), strip.runs(), beats));
  }

  private void traces(Context context, Caller caller) {
    List<String> beds = context.queryParams("bed");
    List<String> cursors = context.queryParams("after");
    Inputs.within("the number of beds", beds.size(), 1, MAX_TRACES);
    if (!cursors.isEmpty() && cursors.size() != beds.size()) {
      throw new Refusal(400, "give 'after' once for each bed, or not at all");
    }
    Map<String, Long> wanted = new LinkedHashMap<>();
    for (int i = 0; i < beds.size(); i++) {
      wanted.put(beds.get(i), cursors.isEmpty() ? 0 : Inputs.number("after", cursors.get(i), 0));
    }
    wanted.keySet().removeIf(bed -> !ward.read(caller, view -> view.shows(bed)));
    ward.seenBy(caller);
    Json.answer(context, ward.signals().traces(wanted));
  }

  private BedStatus viewed(Context context, Caller caller) {
    BedStatus bed = ward.bed(context, caller);
    ward.audit().looked(caller, "bed.viewed", bed.id(), bed.patient());
    return bed;
  }
}
