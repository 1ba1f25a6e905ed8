package dev.isoline.ops;

import dev.isoline.runtime.settings.Settings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command, run in this JVM, returned and printed. */
public record Outcome(int exitCode, String out, String err) {

  public static Outcome of(String... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    int exitCode =
        Isoline.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(arguments);
    return new Outcome(exitCode, out.toString(), err.toString());
  }

  /** Runs the command with these settings as its last flags. */
  public static Outcome of(Settings settings, String... arguments) {
    return of(
        Stream.concat(Stream.of(arguments), TestCluster.flags(settings).stream())
            .toArray(String[]::new));
  }
}
