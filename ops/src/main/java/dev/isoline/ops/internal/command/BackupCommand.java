package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.backup.BackupFile;
import dev.isoline.ops.internal.backup.Snapshot;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline backup}. */
@Command(name = "backup", description = "Write all that cannot be measured again to a file.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class BackupCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The file to write. It names patients.")
  private Path file;

  @Mixin private ClusterOptions options = new ClusterOptions();
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    var snapshot = new Snapshot(options.connect());
    snapshot.backUp(file);
    PrintWriter out = spec.commandLine().getOut();
    new BackupFile(file)
        .counts()
        .forEach((topic, count) -> out.println(topic + ": " + count + " records"));
    if (snapshot.unreadable() > 0) {
      out.println(snapshot.unreadable() + " records cannot be decoded and were left out");
    }
    out.println("Wrote " + file);
    return 0;
  }
}
