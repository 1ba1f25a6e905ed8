package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.ops.internal.StopSignal;
import dev.isoline.runtime.kafka.Cluster;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code isoline run}. */
@Command(name = "run", description = "Run services against a cluster until Ctrl-C or SIGTERM.")
public final class RunCommand implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

  @Parameters(
      paramLabel = "SERVICE",
      description =
          "Any of topology, optimizer, ward, gateway and canary. Default: the first four.")
  private List<String> names = new ArrayList<>();

  @Mixin private ClusterOptions options = new ClusterOptions();

  @Override
  public void run() {
    List<Services.Kind> kinds = names.isEmpty() ? Services.ALL : Services.named(names);
    Cluster cluster = options.prepare();
    try (var stop = new StopSignal();
        var services = new RunningServices(kinds, cluster, cluster.settings())) {
      LOG.info(
          "Started {}; health and metrics at {}",
          String.join(", ", kinds.stream().map(Services.Kind::name).toList()),
          services.healthUrl());
      if (services.awaitReady(stop)) {
        LOG.info("Ready");
        services.awaitStop(stop);
      }
      LOG.info("Stopping");
    }
    LOG.info("Stopped");
  }
}
