package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.backup.Erasure;
import dev.isoline.ops.internal.backup.MergedPatients;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline erase}. */
@Command(name = "erase", description = "Remove patients from the topics and the topology's state.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class EraseCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PATIENT", description = "The identifier given at admission.")
  private List<String> patients = new ArrayList<>();

  @Option(
      names = "--authority",
      paramLabel = "NAME",
      description = "Who gave out the identifiers, if several use the same ones.")
  private @Nullable String authority;

  @Option(
      names = "--ended-before",
      paramLabel = "AGE",
      description = "Also every stay that ended longer ago than this, such as 365d.")
  private @Nullable String age;

  @Option(
      names = "--yes",
      description = "Erase. Every service must be stopped. Without it, only say what would go.")
  private boolean confirmed;

  @Option(
      names = "--spool",
      paramLabel = "FILE",
      description = "Holds what is kept while the topics are made anew. Default: ${DEFAULT-VALUE}.")
  private Path spool = Path.of("isoline-erase.zip");

  @Mixin private ClusterOptions options = new ClusterOptions();
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (patients.isEmpty() && age == null) {
      throw new SettingException("name a patient, or give --ended-before");
    }
    long before = endedBeforeMillis();
    Cluster cluster = options.connect();
    var merged = MergedPatients.in(cluster);
    List<Predicate<StayState>> named =
        patients.stream().map(id -> merged.staysOf(id, authority)).toList();
    var erasure =
        new Erasure(
            cluster,
            stay ->
                named.stream().anyMatch(patient -> patient.test(stay))
                    || (stay.getEndedMillis() != null && stay.getEndedMillis() < before));
    patients.forEach(
        id ->
            requireOnePatient(
                id, erasure.stays().stream().filter(merged.staysOf(id, authority)).toList()));
    PrintWriter out = spec.commandLine().getOut();
    if (erasure.stays().isEmpty()) {
      out.println("No stay ended that long ago");
      return 0;
    }
    if (confirmed) {
      erasure.carryOut(spool);
      audit(cluster, erasure.stays().size());
    } else {
      erasure.rehearse();
    }
    out.println(
        (confirmed ? "Stays erased: " : "Stays that would be erased: ") + erasure.stays().size());
    erasure.counts().forEach(line -> out.println("  " + line));
    out.println("What remains:");
    erasure.remains().forEach(line -> out.println("  " + line));
    out.println(
        confirmed
            ? "Start the services again."
            : "Nothing was changed. Stop every service, then give --yes.");
    return 0;
  }

  private long endedBeforeMillis() {
    var flag = new Setting("--ended-before", Objects.toString(age), "");
    return age == null
        ? Long.MIN_VALUE
        : System.currentTimeMillis() - Settings.of(Map.of()).duration(flag).toMillis();
  }

  private void requireOnePatient(String id, List<StayState> found) {
    List<StayState> own =
        found.stream().filter(stay -> StayRecords.isOf(stay, id, authority)).toList();
    if (found.isEmpty()) {
      throw new SettingException("no stay has the identifier " + id + "; nothing was erased");
    }
    List<String> authorities =
        own.stream().map(StayState::getAuthority).filter(Objects::nonNull).distinct().toList();
    if (authorities.size() > 1) {
      throw new SettingException(
          id + " names several patients; give --authority, one of " + authorities);
    }
  }

  private static void audit(Cluster cluster, int stays) {
    var event =
        AuditEvent.newBuilder()
            .setActor(System.getProperty("user.name"))
            .setAtMillis(System.currentTimeMillis())
            .setAction("stays.erased")
            .setSubject("erase")
            .setDetails(Map.of("stays", "" + stays))
            .build();
    try (var publisher = new Publisher(cluster)) {
      publisher.send(Topic.AUDIT, "erase", event).join();
    }
  }
}
