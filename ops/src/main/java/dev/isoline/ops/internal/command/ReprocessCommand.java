package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.backup.Reprocessing;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline reprocess}. */
@Command(
    name = "reprocess",
    description = "Copy the kept signal and stays to other topics, to be measured again.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class ReprocessCommand implements Runnable {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "PREFIX",
      description = "The topic.prefix of the copy. Its topics must be new.")
  private String prefix;

  @Mixin private ClusterOptions options = new ClusterOptions();
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    Cluster from = options.connect();
    Cluster to = ClusterSetup.prepare(new Cluster(from.settings().with(Cluster.PREFIX, prefix)));
    spec.commandLine()
        .getOut()
        .printf(
            "Copied %d chunks. Measure them with: isoline run topology --set topic.prefix=%s%n",
            Reprocessing.copy(from, to), prefix);
  }
}
