package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.backup.BackupFile;
import dev.isoline.ops.internal.backup.Restore;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline restore}. */
@Command(name = "restore", description = "Put a backup into a cluster whose services are stopped.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class RestoreCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "A file that 'isoline backup' wrote.")
  private Path file;

  @Option(names = "--replace", description = "Lose what the backup's topics hold now.")
  private boolean replace;

  @Mixin private ClusterOptions options = new ClusterOptions();
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    var backup = new BackupFile(file);
    try (var restore = new Restore(options.prepare())) {
      restore.from(backup, replace);
    }
    spec.commandLine().getOut().println("Restored " + file + "; start the services");
  }
}
