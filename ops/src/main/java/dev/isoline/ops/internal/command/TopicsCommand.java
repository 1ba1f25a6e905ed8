package dev.isoline.ops.internal.command;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterSetup;
import dev.isoline.runtime.kafka.TopicAudit;
import dev.isoline.runtime.kafka.TopicAudit.Finding;
import dev.isoline.runtime.kafka.TopicSetup;
import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Settings;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isoline topics}. */
@Command(
    name = "topics",
    description = "Create the topics and schemas that are missing, and check those that exist.")
public final class TopicsCommand implements Runnable {
  @Option(names = "--check", description = "Only check; create nothing.")
  private boolean checkOnly;

  @Mixin private ClusterOptions options = new ClusterOptions();

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Override
  public void run() {
    Settings settings = options.settings();
    var registry = new RestRegistry(settings);
    var cluster = new Cluster(settings, registry);
    List<String> created = List.of();
    List<Finding> findings;
    try (var brokers = new Brokers(cluster)) {
      registry.ping();
      if (!checkOnly) {
        var setup = new TopicSetup(cluster, brokers);
        created = setup.createMissing().stream().map(cluster::name).toList();
        setup.applyRetentions();
        ClusterSetup.registerMissing(cluster, registry);
      }
      findings = new TopicAudit(cluster, brokers, registry).findings();
    }
    print(findings, created);
    long wrong = findings.stream().filter(finding -> !finding.problems().isEmpty()).count();
    if (wrong > 0) {
      throw new IllegalStateException(
          wrong + " of " + findings.size() + " topics are not set up as needed");
    }
  }

  private void print(List<Finding> findings, List<String> created) {
    PrintWriter out = spec.commandLine().getOut();
    int width = findings.stream().mapToInt(finding -> finding.name().length()).max().orElse(1);
    String row = "%-" + width + "s  %10s  %8s  %-9s  %s%n";
    out.printf(row, "topic", "partitions", "replicas", "keeps", "state");
    for (Finding finding : findings) {
      String fine = created.contains(finding.name()) ? "created" : "ok";
      String state = finding.problems().isEmpty() ? fine : String.join(". ", finding.problems());
      out.printf(
          row, finding.name(), finding.partitions(), finding.replicas(), finding.keeps(), state);
    }
    out.flush();
  }
}
