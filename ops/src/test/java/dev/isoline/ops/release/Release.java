package dev.isoline.ops.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ops.Isoline;
import dev.isoline.ops.Outcome;
import dev.isoline.ops.Program;
import dev.isoline.ops.TestCluster;
import dev.isoline.ops.internal.JavaProcess;
import dev.isoline.runtime.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Version 0.1.0, built once from this repository's history. */
final class Release {
  private static final String COMMIT = "c0b6d13";

  /** {@code -Disoline.released=FOLDER} keeps the build over {@code mvn clean}. */
  private static final Path FOLDER =
      Path.of(System.getProperty("isoline.released", Program.CHECKOUT + "/ops/target/released"));

  private static final String BUILD =
      """
      set -e
      # Two test JVMs may come here at once. One unpacks, and the launcher lets one build.
      if mkdir "$2"; then
        git -C "$0" archive "$1" | tar -x -C "$2"
        touch "$2/unpacked"
      fi
      until [ -e "$2/unpacked" ]; do sleep 0.2; done
      "$2/isoline" --version
      """;

  private Release() {}

  /** The built checkout. Skips the test in a copy of the sources that has no history. */
  static synchronized Path checkout() {
    if (!Files.exists(FOLDER.resolve("ops/target/launcher.stamp"))) {
      String root = Program.CHECKOUT.toString();
      assumeTrue(
          Program.succeeds("git", "-C", root, "cat-file", "-e", COMMIT),
          "needs commit " + COMMIT + " in the git history");
      Outcome built =
          Program.run(new ProcessBuilder("bash", "-c", BUILD, root, COMMIT, FOLDER.toString()));
      assertThat(built.exitCode()).as(built.err()).isZero();
    }
    return FOLDER;
  }

  static String classPath() {
    try {
      Path target = checkout().resolve("ops/target");
      return target.resolve("classes")
          + File.pathSeparator
          + Files.readString(target.resolve("classpath.txt"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a command of the release with these settings as its last flags. */
  static Program isoline(Settings settings, String... arguments) {
    List<String> all =
        Stream.concat(Stream.of(arguments), TestCluster.flags(settings).stream()).toList();
    ProcessBuilder process = JavaProcess.of(Program.LIGHT_JVM, Isoline.class, all);
    process.environment().put("CLASSPATH", classPath());
    return new Program(process);
  }
}
