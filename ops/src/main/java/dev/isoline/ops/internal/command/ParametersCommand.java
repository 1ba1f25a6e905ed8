package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ops.internal.EventLines;
import dev.isoline.records.BadInputException;
import dev.isoline.records.files.ParameterFile;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.PublishedModels;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.ParameterRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline parameters}. */
@Command(name = "parameters", description = "See and change the parameters of a running cluster.")
public final class ParametersCommand {

  /** The cluster and the scope that a subcommand works on. */
  static final class Target {
    @Option(names = "--bed", paramLabel = "ID", description = "This bed's set, not the default.")
    private @Nullable String bed;

    @Mixin private ClusterOptions cluster = new ClusterOptions();

    String scope() {
      return asBadInput(() -> Scopes.checked(bed == null ? Scopes.DEFAULT : Scopes.bed(bed)));
    }
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Command(description = "Print the set in force, as a file that publish and analyze take.")
  void show(@Mixin Target target) {
    String scope = target.scope();
    Map<String, ParameterRecord> active = new ParameterLog(target.cluster.connect()).active();
    ParameterRecord set =
        active.containsKey(scope) ? active.get(scope) : active.get(Scopes.DEFAULT);
    out().println("# " + (set == null ? "default version 0: the shipped set" : describe(set)));
    if (scope.equals(Scopes.DEFAULT)) {
      active.values().stream()
          .filter(other -> !other.getScope().equals(scope))
          .forEach(other -> out().println("# also " + describe(other)));
    }
    out()
        .print(
            ParameterFile.format(
                set == null ? ParameterSet.defaults() : ParameterRecords.toSet(set)));
    out().flush();
  }

  @Command(description = "List every set that was published, oldest first.")
  void history(@Mixin Target target) {
    String scope = target.scope();
    List<ParameterRecord> history = new ParameterLog(target.cluster.connect()).history(scope);
    history.forEach(record -> out().println(describe(record)));
    if (history.isEmpty()) {
      out().println("nothing has been published for " + scope);
    }
  }

  @Command(description = "Check a file of parameters and put it to work, with no restart.")
  void publish(
      @Parameters(paramLabel = "FILE", description = "'name = value' lines.") Path file,
      @Option(names = "--reason", paramLabel = "TEXT", description = "Kept in the history.")
          @Nullable String reason,
      @Mixin Target target) {
    String scope = target.scope();
    ParameterSet set = ParameterFile.read(file);
    var log = new ParameterLog(target.cluster.prepare());
    ParameterRecord current = log.active().get(scope);
    out()
        .println(
            describe(
                asBadInput(
                    () ->
                        log.publish(
                            scope,
                            set,
                            current == null ? 0 : current.getVersion(),
                            Map.of(),
                            user(),
                            reason == null ? "from " + file.getFileName() : reason))));
  }

  @Command(description = "Publish an earlier set again, under a new version.")
  void rollback(
      @Parameters(
              arity = "0..1",
              paramLabel = "VERSION",
              description = "Default: one step back. 0 is the shipped set; for a bed, the default.")
          @Nullable Long version,
      @Mixin Target target) {
    String scope = target.scope();
    var log = new ParameterLog(target.cluster.prepare());
    OptionalLong to = version == null ? OptionalLong.empty() : OptionalLong.of(version);
    out().println(describe(asBadInput(() -> log.rollback(scope, to, user()))));
  }

  @Command(description = "Save the tuned model of the set in force, for analyze --models.")
  void model(
      @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to.")
          Path folder,
      @Mixin Target target)
      throws IOException {
    Cluster cluster = target.cluster.connect();
    Map<String, ParameterRecord> active = new ParameterLog(cluster).active();
    ParameterRecord set = active.getOrDefault(target.scope(), active.get(Scopes.DEFAULT));
    String name =
        AutoModel.fileName(set == null ? ParameterSet.defaults() : ParameterRecords.toSet(set));
    byte[] file = asBadInput(() -> new PublishedModels(cluster).file(name));
    out().println(Files.write(Files.createDirectories(folder).resolve(name), file));
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }

  private static String describe(ParameterRecord record) {
    return EventLines.printable(
        "%s version %d %s version %d, %s by %s: %s%s"
            .formatted(
                record.getScope(),
                record.getVersion(),
                record.getRemoved() ? "removes" : "replaces",
                record.getParentVersion(),
                Instant.ofEpochMilli(record.getPublishedMillis()).truncatedTo(ChronoUnit.SECONDS),
                record.getAuthor(),
                record.getReason(),
                record.getScores().isEmpty() ? "" : " " + new TreeMap<>(record.getScores())));
  }

  private static String user() {
    return System.getProperty("user.name");
  }

  private static <T> T asBadInput(Supplier<T> call) {
    try {
      return call.get();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }
}
