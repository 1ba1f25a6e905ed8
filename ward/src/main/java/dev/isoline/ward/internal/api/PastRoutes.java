package dev.isoline.ward.internal.api;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Limits;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import dev.isoline.ward.internal.live.SignalRun;
import dev.isoline.ward.internal.past.AlertStrips;
import dev.isoline.ward.internal.past.LookBack;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.PlacedTrend;
import dev.isoline.ward.internal.state.StaySummary;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** Looking back: a past moment of a stay, and the ECG before an alert. */
record PastRoutes(Ward ward, ShownBeats shown, LookBack lookBack, AlertStrips strips) {

  /** A time in a gap opens the nearest reading, if that is no further away than this. */
  private static final long NEAR_MILLIS = Duration.ofMinutes(1).toMillis();

  /** The time is that of the window's end. */
  record Moment(
      long at,
      Views.Evidence evidence,
      Limits limits,
      List<SignalRun> runs,
      List<Views.MarkedBeat> beats) {}

  void addTo(GuardedServer server) {
    server.get("/api/stays/{stay}/moment", Role.VIEWER, this::moment);
    server.get("/api/alerts/{alert}/strip", Role.VIEWER, this::strip);
  }

  private void moment(Context context, Caller caller) {
    StaySummary stay = ward.stay(context, caller);
    long at = Inputs.number("at", context.queryParam("at"), -1);
    if (at < 0 || at > ward.clock().millis() + Duration.ofDays(1).toMillis()) {
      throw new Refusal(400, "at must be a past time, in milliseconds since 1970");
    }
    ward.audit().looked(caller, "moment.viewed", stay.bed(), stay.patient());
    Json.answer(context, fromKafka(() -> momentOf(stay, at)));
  }

  private Moment momentOf(StaySummary stay, long at) {
    Predicate<Received<IntervalEvent>> ofStay = window -> ward.state().isOf(stay.id(), window);
    Optional<PlacedTrend.Place> place =
        ward.state().read(view -> view.trend(stay.id())).near(at, NEAR_MILLIS);
    long shift = place.map(PlacedTrend.Place::shiftMillis).orElse(0L);
    Measured measured =
        (place.isPresent()
                ? lookBack.window(place.get().reading(), at - shift, ofStay)
                : lookBack.windowIn(
                    ward.state().read(view -> view.bedAt(stay.id(), at)), at, ofStay))
            .orElseThrow(
                () -> new Refusal(404, "nothing was measured then, or Kafka no longer keeps it"));
    return new Moment(
        Math.floorDiv(measured.window().endMicros(), 1000) + shift,
        shown.show(stay.id(), measured),
        measured.window().limits(),
        lookBack.signal(measured),
        lookBack.beats(measured).stream().map(Views.MarkedBeat::of).toList());
  }

  private void strip(Context context, Caller caller) {
    AlertCase alert = ward.alert(context, caller);
    ward.audit().looked(caller, "alert.viewed", alert.bed(), alert.patient());
    Json.answer(context, Map.of("runs", fromKafka(() -> strips.of(alert))));
  }

  private static <T> T fromKafka(Supplier<T> search) {
    try {
      return search.get();
    } catch (KafkaException | RegistryUnavailableException e) {
      throw new Refusal(503, "Kafka did not answer; try again");
    }
  }
}
