package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher script in a mock checkout, with a mock Maven and a mock Java on its path. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String TOOLS = "bash dirname readlink find ln rm mv touch sleep mkdir";

  @TempDir Path folder;
  private Path checkout;
  private Path source;
  private Path bin;

  @BeforeEach
  void mockEverything() throws IOException {
    checkout = folder.toRealPath().resolve("my checkout");
    source = Files.createDirectories(checkout.resolve("ecg/src/main")).resolve("Beat.java");
    for (Path file :
        List.of(source, checkout.resolve("pom.xml"), checkout.resolve("ecg/pom.xml"))) {
      Files.createFile(file);
    }
    script(checkout.resolve("isoline"), Files.readString(Program.CHECKOUT.resolve("isoline")));
    bin = Files.createDirectory(folder.resolve("bin"));
    for (String tool : TOOLS.split(" ")) {
      String real = Program.run(new ProcessBuilder("sh", "-c", "command -v " + tool)).out().strip();
      script(bin.resolve(tool), "#!/bin/sh\nexec '" + real + "' \"$@\"\n");
    }
    script(bin.resolve("java"), "#!/bin/sh\nshift 5; printf '[%s]' \"$@\"; exit 7\n");
    script(
        bin.resolve("mvn"),
        """
        #!/bin/sh
        echo chatter; echo build >>../builds; sleep 0.3
        mkdir -p ecg/target/classes ops/target/classes
        printf %s "$PWD/ecg/target/classes" >ops/target/classpath.txt
        """);
  }

  @Test
  void buildsOnceThenPassesOnArgumentsAndExitCodeFromAnywhereThroughALink() throws IOException {
    Path link = Files.createSymbolicLink(bin.resolve("isoline"), checkout.resolve("isoline"));

    Outcome first = Program.run(launch(link, "analyze", "a b", "*"));
    Outcome second = Program.run(launch(link, "topics"));

    assertThat(first)
        .isEqualTo(new Outcome(7, "[analyze][a b][*]", "Building Isoline...\nchatter\n"));
    assertThat(second).isEqualTo(new Outcome(7, "[topics]", ""));
  }

  @Test
  void buildsAgainAfterAnEditACleanOrAMove() throws IOException {
    run();
    Files.delete(checkout.resolve("ecg/target/classes"));
    run();
    checkout = Files.move(checkout, folder.resolve("moved"));
    run();
    assertThat(builds()).isEqualTo(3);

    Files.setLastModifiedTime(
        checkout.resolve("ecg/src/main/Beat.java"), FileTime.from(Instant.now().plusSeconds(5)));
    run();
    assertThat(builds()).isEqualTo(4);
  }

  @Test
  void buildsOnceWhenStartedTwiceAtOnce() throws IOException {
    try (var one = new Program(launch(checkout.resolve("isoline"), "one"));
        var two = new Program(launch(checkout.resolve("isoline"), "two"))) {
      assertThat(one.awaitExit().out()).isEqualTo("[one]");
      assertThat(two.awaitExit().out()).isEqualTo("[two]");
    }
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void takesOverTheLockOfABuildThatWasKilled() throws IOException {
    Files.createSymbolicLink(checkout.resolve(".build-lock"), Path.of("2147483646"));

    assertThat(run().exitCode()).isEqualTo(7);
  }

  @Test
  void saysWhatIsMissingOrThatTheBuildFailed() throws IOException {
    script(bin.resolve("mvn"), "#!/bin/sh\nexit 1\n");
    assertThat(run().err()).contains("isoline: the build failed");

    Files.delete(bin.resolve("mvn"));
    assertThat(run().err()).contains("mvn is not on the PATH").hasLineCount(1);

    Files.delete(bin.resolve("java"));
    assertThat(run().err()).startsWith("isoline: no Java").hasLineCount(1);
    assertThat(run().exitCode()).isEqualTo(1);
  }

  private Outcome run() {
    return Program.run(launch(checkout.resolve("isoline"), "topics"));
  }

  private ProcessBuilder launch(Path launcher, String... arguments) {
    var builder = new ProcessBuilder(launcher.toString()).directory(bin.toFile());
    builder.command().addAll(List.of(arguments));
    builder.environment().clear();
    builder.environment().put("PATH", bin.toString());
    builder.environment().put("LANG", "C");
    return builder;
  }

  private int builds() throws IOException {
    return Files.readAllLines(folder.resolve("builds")).size();
  }

  private static void script(Path file, String text) throws IOException {
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
