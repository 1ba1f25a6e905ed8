package dev.isoline.ops.internal.command;

import dev.isoline.records.download.Database;
import dev.isoline.records.download.Downloader;
import dev.isoline.records.files.ReferenceData;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Fetches reference recordings. No other command downloads anything. */
@Command(
    name = "download",
    description = "Fetch reference recordings from PhysioNet, with checksums. Run again to resume.")
public final class DownloadCommand implements Callable<Integer> {

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      arity = "1..*",
      paramLabel = "DATABASE",
      description = "qtdb, mitdb, ludb, nstdb, chapman, ptbxl, icu or vfdb.")
  private List<Database> databases = List.of();

  @Option(
      names = "--to",
      paramLabel = "DIR",
      description = "Where the databases' folders go. Default: ~/.local/share/isoline.")
  private @Nullable Path parent;

  @Option(
      names = "--from",
      paramLabel = "URL",
      description = "A mirror laid out as PhysioNet is. Default: ${DEFAULT-VALUE}")
  private URI server = URI.create("https://physionet.org/files/");

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    for (Database database : databases) {
      Downloader downloader = new Downloader(server, database);
      Path folder;
      try (var bar =
          new FileProgress(database.folderName(), spec.commandLine().getErr(), Duration.ZERO)) {
        folder =
            downloader.fetchInto(
                parent == null ? ReferenceData.downloadFolder() : parent, bar::reached);
      }
      out.println(database.folderName() + " is in " + folder);
      out.println(database.credit());
      out.flush();
    }
    return 0;
  }
}
