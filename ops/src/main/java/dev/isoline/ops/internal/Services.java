package dev.isoline.ops.internal;

import dev.isoline.optimizer.OptimizerService;
import dev.isoline.optimizer.settings.OptimizerSettings;
import dev.isoline.producers.canary.CanaryService;
import dev.isoline.producers.gateway.GatewayService;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.TopologyService;
import dev.isoline.topology.settings.StreamsSettings;
import dev.isoline.ward.WardService;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.stream.Stream;

/** The services that {@code run} and {@code demo} can start. */
public final class Services {
  /** A service's constructor. */
  public interface Factory {
    Service create(Cluster cluster, Settings settings, MeterRegistry meters);
  }

  /** One service as the command line knows it. */
  public record Kind(String name, List<Setting> settings, Factory factory) {}

  /** In the order of starting; they stop in reverse. */
  public static final List<Kind> ALL =
      List.of(
          new Kind("topology", StreamsSettings.SETTINGS, TopologyService::new),
          new Kind("optimizer", OptimizerSettings.ALL, OptimizerService::new),
          new Kind("ward", WardService.SETTINGS, WardService::new),
          new Kind("gateway", GatewayService.SETTINGS, GatewayService::new));

  /** Started only by name. */
  public static final Kind CANARY =
      new Kind(
          "canary",
          CanaryService.SETTINGS,
          (cluster, settings, meters) -> new CanaryService(cluster, settings));

  private Services() {}

  /** Those of {@link #ALL}, and the canary. */
  public static List<Kind> known() {
    return Stream.concat(ALL.stream(), Stream.of(CANARY)).toList();
  }

  public static List<String> names() {
    return known().stream().map(Kind::name).toList();
  }

  /** The services of these names, each once, in the order of starting. */
  public static List<Kind> named(List<String> names) {
    for (String name : names) {
      if (!names().contains(name)) {
        throw new SettingException(
            "unknown service '" + name + "'; choose from " + String.join(", ", names()));
      }
    }
    return known().stream().filter(kind -> names.contains(kind.name())).toList();
  }
}
