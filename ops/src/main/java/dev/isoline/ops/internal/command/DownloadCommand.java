package dev.isoline.ops.internal.command;

import dev.isoline.records.download.Database;
import dev.isoline.records.download.Downloader;
import dev.isoline.records.files.ReferenceData;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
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

  private static final int BAR_WIDTH = 80;
  private static final int TERMINAL_MILLIS = 250;
  private static final int LOG_MILLIS = 10_000;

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
      try (FileBar bar = new FileBar(database.folderName(), spec.commandLine().getErr())) {
        folder =
            downloader.fetchInto(parent == null ? ReferenceData.downloadFolder() : parent, bar);
      }
      out.println(database.folderName() + " is in " + folder);
      out.println(database.credit());
      out.flush();
    }
    return 0;
  }

  /** Appears with the first file, so that a server that cannot be reached gives one line only. */
  private static final class FileBar implements Downloader.Progress, AutoCloseable {

    private final String name;
    private final PrintWriter err;

    @SuppressWarnings("SystemConsoleNull") // its replacement, isTerminal, needs Java 22
    private final boolean terminal = System.console() != null;

    private @Nullable ProgressBar bar;

    FileBar(String name, PrintWriter err) {
      this.name = name;
      this.err = err;
    }

    @Override
    public void reached(int filesDone, int files) {
      if (bar == null) {
        bar =
            new ProgressBarBuilder()
                .setTaskName(name)
                .setInitialMax(files)
                .setUnit(" files", 1)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(terminal ? TERMINAL_MILLIS : LOG_MILLIS)
                .setConsumer(new DelegatingProgressBarConsumer(this::show, BAR_WIDTH))
                .build();
      }
      bar.stepTo(filesDone);
    }

    private void show(String line) {
      err.print(terminal ? "\r" + line : line + System.lineSeparator());
      err.flush();
    }

    @Override
    public void close() {
      if (bar != null) {
        bar.close();
        err.print(terminal ? System.lineSeparator() : "");
        err.flush();
      }
    }
  }
}
