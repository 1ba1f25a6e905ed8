package dev.isoline.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.ops.internal.Logging;
import dev.isoline.ops.internal.command.AccessCommand;
import dev.isoline.ops.internal.command.AnalyzeCommand;
import dev.isoline.ops.internal.command.BackupCommand;
import dev.isoline.ops.internal.command.BenchCommand;
import dev.isoline.ops.internal.command.DemoCommand;
import dev.isoline.ops.internal.command.DownloadCommand;
import dev.isoline.ops.internal.command.EraseCommand;
import dev.isoline.ops.internal.command.EvaluateCommand;
import dev.isoline.ops.internal.command.ExperimentCommand;
import dev.isoline.ops.internal.command.ParametersCommand;
import dev.isoline.ops.internal.command.ReplayCommand;
import dev.isoline.ops.internal.command.ReprocessCommand;
import dev.isoline.ops.internal.command.RestoreCommand;
import dev.isoline.ops.internal.command.RunCommand;
import dev.isoline.ops.internal.command.TailCommand;
import dev.isoline.ops.internal.command.TopicsCommand;
import dev.isoline.ops.internal.command.TrainCommand;
import dev.isoline.ops.internal.command.TrialCommand;
import dev.isoline.ops.internal.command.TuneCommand;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Exit 0 on success, 1 on failure, 2 on bad usage or input. */
@Command(
    name = "isoline",
    description = "Continuous QT and PR monitoring. Not a certified medical device.",
    mixinStandardHelpOptions = true,
    versionProvider = Isoline.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      AnalyzeCommand.class,
      ReplayCommand.class,
      TailCommand.class,
      ParametersCommand.class,
      RunCommand.class,
      TopicsCommand.class,
      AccessCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      EraseCommand.class,
      ReprocessCommand.class,
      EvaluateCommand.class,
      TuneCommand.class,
      TrainCommand.class,
      TrialCommand.class,
      ExperimentCommand.class,
      BenchCommand.class,
      DownloadCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Isoline {
  private Isoline() {}

  public static void main(String[] args) {
    Logging.configure(System.getenv("ISOLINE_LOG"));
    CommandLine commandLine = commandLine();
    int exitCode;
    try {
      exitCode = commandLine.execute(args);
    } catch (OutOfMemoryError e) {
      exitCode = report(e, commandLine.getErr());
    }
    commandLine.getOut().flush();
    commandLine.getErr().flush();
    System.exit(exitCode);
  }

  /** The commands, ready to {@code execute}; a caller may first redirect their output. */
  public static CommandLine commandLine() {
    return new CommandLine(new Isoline())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((misuse, args) -> reportMisuse(misuse))
        .setExecutionExceptionHandler((failure, at, parsed) -> report(failure, at.getErr()));
  }

  private static int report(Throwable failure, PrintWriter err) {
    err.println("isoline: " + ExitStatus.oneLine(failure));
    if (Logging.isDebug()) {
      failure.printStackTrace(err);
    }
    err.flush();
    return ExitStatus.exitCode(failure);
  }

  private static int reportMisuse(ParameterException misuse) {
    CommandLine at = misuse.getCommandLine();
    String problem = ExitStatus.oneLine(misuse);
    if (problem.equals("Missing required subcommand")) {
      at.usage(at.getErr());
      return ExitStatus.BAD_INPUT;
    }
    if (misuse instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      problem += "; did you mean " + unmatched.getSuggestions().get(0) + "?";
    }
    at.getErr()
        .println(
            "isoline: " + problem + " (see " + at.getCommandSpec().qualifiedName() + " --help)");
    at.getErr().flush();
    return ExitStatus.BAD_INPUT;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream in = Isoline.class.getResourceAsStream("version.txt")) {
        return new String[] {"isoline " + new String(in.readAllBytes(), UTF_8).strip()};
      }
    }
  }
}
