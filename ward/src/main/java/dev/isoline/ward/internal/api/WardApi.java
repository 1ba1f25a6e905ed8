package dev.isoline.ward.internal.api;

import dev.isoline.access.GuardedServer;
import dev.isoline.access.Role;
import dev.isoline.ward.internal.past.AlertStrips;
import dev.isoline.ward.internal.past.LookBack;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;

/** Adds the page and every route of the API to a server. */
public final class WardApi implements AutoCloseable {
  private static final String PAGE = "dev/isoline/ward/page";
  private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/dist";

  private final EventStreams streams;

  public WardApi(
      GuardedServer server,
      Ward ward,
      LookBack lookBack,
      AlertStrips strips,
      Rollback rollback,
      Supplier<List<Receiver>> receivers,
      MeterRegistry meters) {
    var shown = new ShownBeats();
    new BedRoutes(ward, shown).addTo(server);
    new BedChangeRoutes(ward).addTo(server);
    new CorrectionRoutes(ward, shown).addTo(server);
    new StayRoutes(ward, shown).addTo(server);
    new ChartRoutes(ward, shown).addTo(server);
    new PastRoutes(ward, shown, lookBack, strips).addTo(server);
    new ShiftRoute(ward).addTo(server);
    new DeviceRoutes(ward).addTo(server);
    new NoticeRoute(ward).addTo(server);
    new AlertRoutes(ward, shown).addTo(server);
    new TuningRoutes(ward, rollback).addTo(server);
    streams = new EventStreams(ward, receivers, meters);
    streams.addTo(server);
    server.get(
        "/api/openapi.yaml",
        Role.VIEWER,
        (context, caller) ->
            context
                .contentType("application/yaml")
                .result(OpenApi.text().getBytes(StandardCharsets.UTF_8)));
    server.files("/vendor", UPLOT, Role.VIEWER);
    server.files("/", PAGE, Role.VIEWER);
  }

  @Override
  public void close() {
    streams.close();
  }
}
